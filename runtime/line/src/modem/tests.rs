use super::*;
use crate::Peer;

struct Desk {
    modem: Modem,
    now: Duration,
}

impl Desk {
    fn new(peer: &str) -> Self {
        let mut desk = Self {
            modem: Modem::new(toml::from_str::<Peer>(peer).unwrap().phone_book, 2400),
            now: Duration::ZERO,
        };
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
        "AT", "A/", "\r", "S", "=", "?", "&", "D", "1", "3", "255", "+", "\x08", "O", "A", "Z", "é",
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
