mod cellular;
mod replies;

use kruffy_syntax::at;

use super::*;
use crate::Peer;

struct Desk {
    modem: Modem,
    now: Duration,
}

impl Desk {
    fn new(peer: &str) -> Self {
        let peer = toml::from_str::<Peer>(peer).unwrap();
        let modem = Modem::new(peer.phone_book, &peer.modem, 2400);
        let mut desk = Self { modem, now: Duration::ZERO };
        assert_eq!(desk.ask("ate0\r", 0.0), "ate0\r\r\nOK\r\n");
        desk
    }

    /// What has come this many seconds after typing.
    fn ask(&mut self, text: &str, seconds: f64) -> String {
        self.modem.send(text.as_bytes(), self.now).unwrap();
        self.now += Duration::from_secs_f64(seconds);
        let mut said = Vec::new();
        self.modem.receive(&mut said, self.now, Duration::ZERO).unwrap();
        String::from_utf8_lossy(&said).into_owned()
    }

    /// The lines that come within a second of a command, joined by `|`.
    fn command(&mut self, command: &str) -> String {
        let said = self.ask(&format!("{command}\r"), 1.0);
        said.lines().filter(|line| !line.is_empty()).collect::<Vec<_>>().join("|")
    }
}

#[test]
fn the_init_strings_of_several_makers_are_taken() {
    for line in [
        "AT&F1&A3&B1&H1&R2&K1&M4&I0",
        r"AT&F%C0\N3\Q3\J0-K0S95=47",
        "ATQ0 V1 E0 S0=0 &C1 &D2 +FCLASS=0",
        "ATW2&Q5&G0&Y0S42.1=1S202=32",
        "AT+MS=V34,1,2400,33600;+IFC=2,2;+IPR=9600;+GCI=B5",
        "AT&Z0=5550100",
        "AT^CURC=0;+QCFG=\"band\",0,1;#SELINT=2",
    ] {
        assert_eq!(Desk::new("").command(line).rsplit('|').next(), Some("OK"), "{line}");
    }
}

#[test]
fn an_extended_setting_is_kept_until_a_reset() {
    let mut desk = Desk::new("");
    assert_eq!(desk.command("AT+IFC=,0;+IFC?;+FCLASS?"), "+IFC: 2,0|0|OK");
    assert_eq!(desk.command("AT+IFC=?"), "+IFC: (0-3),(0-3)|OK");
    assert_eq!(desk.command("AT&FE0+IFC?"), "+IFC: 2,2|OK");
}

#[test]
fn one_bit_of_a_register_can_be_set() {
    assert_eq!(Desk::new("").command("ATS42=5S42.1=1S42.0=0S42?S42.2?"), "006|001|OK");
}

#[test]
fn the_settings_can_be_listed() {
    let listing = Desk::new("").command("ATX3S7=9&V");
    assert!(listing.contains("|E0 Q0 V1 X3 &C1 &D2|") && listing.contains("S07:009"), "{listing}");
}

#[test]
fn a_refusal_ends_the_line_and_is_noted_once() {
    let mut desk = Desk::new("");
    assert_eq!(desk.command("ATS7=9+CGDCNT=1;S7=8"), "ERROR");
    assert_eq!(desk.command("ATS7?+CGDCNT=1"), "009|ERROR");
    assert_eq!(
        desk.modem.take_remarks(),
        ["the modem refused `+CGDCNT`: it is no known command; did you mean `+CGDCONT`?"]
    );
}

#[test]
fn each_failure_that_the_modem_gives_is_one_that_the_table_lists() {
    let states = ["", "sim = 'absent'", "sim = 'locked'", "sim = 'blocked'", "network = 'none'"];
    for state in states.into_iter().chain(["apn = 'only'"]) {
        for command in at::commands().iter().filter(|command| !command.is_rare) {
            for arguments in ["", "?", "=1", "=1,9", "=\"SC\",1,\"0\"", "*99#", "*99***9#"] {
                let mut desk = Desk::new(&format!("[modem]\n{state}"));
                let answer = desk.command(&format!("AT+CMEE=1;{}{arguments}", command.name));
                let result = answer.rsplit('|').next().unwrap();
                let failure = match result.strip_prefix("+CME ERROR: ") {
                    Some(number) => at::Failure::Cme(at::CmeError(number.parse().unwrap())),
                    None if result == "NO CARRIER" => at::Failure::Code(Code::NoCarrier),
                    None => continue,
                };
                assert!(command.failures().contains(&failure), "{}: {answer}", command.name);
            }
        }
    }
}

#[test]
fn command_lines() {
    let mut desk = Desk::new("");
    assert_eq!(desk.ask("junk AT S7=9 X\x08S7?\r", 0.0), "\r\n009\r\n\r\nOK\r\n");
    assert_eq!(desk.ask("A/", 0.0), "\r\n009\r\n\r\nOK\r\n");
    assert_eq!(
        desk.ask("ATV0\rATS7=256\rATJ\rATI\r", 0.0),
        "0\r4\r4\rKruffy built-in modem\r\n0\r"
    );
    assert_eq!(desk.ask("ATQ1\rATO\r", 0.0), "");
    assert_eq!(desk.ask("AT&FE0S4=33\r", 0.0), "\r!OK\r!");
}

#[test]
fn a_number_can_be_busy_first_and_answer_later() {
    let mut desk = Desk::new(
        "phone_book = [{ number = '5-1', result = 'busy' }, { number = '52', result = 'no-answer' },
         { number = '51', speed = 1200, far_end = [{ send = 'hi' }, { expect = 'bye' }, { hang_up = true }] }]",
    );
    assert_eq!(desk.ask("ATDT 51\r", 1.0), "\r\nBUSY\r\n");
    assert_eq!(desk.ask("ATS7=20D52\r", 19.0), "");
    assert_eq!(desk.ask("", 1.0), "\r\nNO ANSWER\r\n");
    assert_eq!(desk.ask("ATV0D51\r\n", 1.0), "5\rhi");
    assert_eq!(desk.ask("bye", 0.0), "3\r");
    assert_eq!(desk.ask("ATV1X0D51\r", 1.0), "\r\nCONNECT\r\nhi");
}

#[test]
fn the_escape_needs_silence_on_both_sides() {
    let mut desk = Desk::new("phone_book = [{ far_end = [] }]");
    assert_eq!(desk.ask("ATD1\r", 2.0), "\r\nCONNECT 2400\r\n");
    assert_eq!(desk.ask("a+++", 2.0), "");
    assert_eq!(desk.ask("+++", 0.5) + &desk.ask("a", 2.0), "");
    assert_eq!(desk.ask("+++", 1.0), "\r\nOK\r\n");
    assert_eq!(desk.ask("ATO\r", 0.0), "\r\nCONNECT 2400\r\n");
    assert_eq!(desk.modem.carrier(), Some(true));
    desk.modem.control(Control::Dtr(false), desk.now).unwrap();
    assert_eq!((desk.ask("", 0.0).as_str(), desk.modem.carrier()), ("\r\nOK\r\n", Some(false)));
}

#[test]
fn s0_answers_an_incoming_call() {
    let mut desk = Desk::new("phone_book = [{ incoming = true, after = 3, far_end = [] }]");
    assert_eq!(desk.ask("ATS0=2\r", 4.0), "\r\nOK\r\n\r\nRING\r\n");
    assert_eq!(desk.ask("", 6.0), "\r\nRING\r\n\r\nCONNECT 2400\r\n");
}

#[test]
fn it_survives_any_typing() {
    let (mut desk, mut random) =
        (Desk::new("phone_book = [{ incoming = true }]"), fastrand::Rng::with_seed(1));
    let pieces = [
        "AT", "A/", "\r", "S", "=", "?", "&", "D", "1", "3", "255", "+", "\x08", "O", "A", "Z",
        "é", "+CGACT", "+CPIN", "+CFUN", ",", ";", "\"", "*99", "#", ".",
    ];
    for _ in 0..20_000 {
        desk.ask(random.choice(pieces).unwrap(), random.f64());
    }
    for control in [Control::Dtr(false), Control::Dtr(true)] {
        desk.modem.profile.on_dtr = 3;
        desk.modem.control(control, desk.now).unwrap();
    }
    assert!(desk.ask("\rAT\r", 0.0).ends_with("OK\r\n"));
}
