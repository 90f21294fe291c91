use super::Desk;
use crate::Line;

#[test]
fn by_default_it_is_ready_to_dial() {
    let mut desk = Desk::new("");
    assert_eq!(
        desk.command("AT+CPIN?;+CSQ;+CREG?;+COPS?;+CGATT?"),
        r#"+CPIN: READY|+CSQ: 20,99|+CREG: 0,1|+COPS: 0,0,"Kruffy",7|+CGATT: 1|OK"#
    );
    assert_eq!(desk.command("ATD*99#"), "CONNECT 2400");
}

#[test]
fn cmee_picks_the_form_of_an_error() {
    let mut desk = Desk::new("modem.sim = 'absent'");
    assert_eq!(desk.command("AT+CPIN?"), "ERROR");
    assert_eq!(desk.command("AT+CMEE=1;+CPIN?"), "+CME ERROR: 10");
    assert_eq!(desk.command("AT+CMEE=2;+CPIN?"), "+CME ERROR: SIM not inserted");
}

#[test]
fn a_locked_sim_dials_only_after_its_pin() {
    let mut desk = Desk::new("modem = { sim = 'locked', pin = '0042' }");
    assert_eq!(desk.command("AT+CMEE=1;+CPIN?;+CREG?"), "+CPIN: SIM PIN|+CREG: 0,0|OK");
    assert_eq!(desk.command("ATD*99#"), "+CME ERROR: 11");
    assert_eq!(desk.command("AT+CPIN=42"), "+CME ERROR: 16");
    assert_eq!(desk.command("AT+CPIN=\"0042\";+CREG?"), "+CREG: 0,1|OK");
    assert_eq!(desk.command("ATD*99#"), "CONNECT 2400");
}

#[test]
fn three_wrong_pins_block_the_sim() {
    let mut desk = Desk::new("modem.sim = 'locked'");
    for _try in 0..3 {
        assert_eq!(desk.command("AT+CPIN=1111"), "ERROR");
    }
    assert_eq!(desk.command("AT+CPIN?;+CPIN=1234"), "+CPIN: SIM PUK|ERROR");
    assert_eq!(desk.command("AT+CPIN=12345678,2222;+CPIN?"), "+CPIN: READY|OK");
}

#[test]
fn a_lock_that_was_turned_on_asks_for_the_new_pin_after_a_restart() {
    let mut desk = Desk::new("");
    assert_eq!(desk.command(r#"AT+CLCK="SC",1,"1234";+CLCK="SC",2"#), "+CLCK: 1|OK");
    assert_eq!(desk.command(r#"AT+CPWD="SC","1234","9999";+CFUN=1,1;+CPIN?"#), "+CPIN: SIM PIN|OK");
    assert_eq!(desk.command("AT+CPIN=9999"), "OK");
}

#[test]
fn with_no_network_a_call_has_no_carrier() {
    let mut desk = Desk::new("modem.network = 'none'");
    assert_eq!(desk.command("AT+CSQ;+CEREG?;+COPS?"), "+CSQ: 99,99|+CEREG: 0,0|+COPS: 0|OK");
    assert_eq!(desk.command("AT+CMEE=1;+CGATT=1"), "+CME ERROR: 30");
    assert_eq!(desk.command("ATD*99#"), "NO CARRIER");
    assert_eq!(desk.command("AT+CEER"), "+CEER: no network service|OK");
    assert_eq!(desk.modem.take_remarks()[1], "the modem refused `D`: there is no network");
}

#[test]
fn registration_takes_its_time_and_is_reported() {
    let mut desk = Desk::new("modem = { network = 'roaming', registers_after = 5 }");
    assert_eq!(desk.command("AT+CREG=1;+CREG?"), "+CREG: 1,2|OK");
    assert_eq!(desk.ask("", 3.9), "");
    assert_eq!(desk.ask("", 0.2), "\r\n+CREG: 5\r\n");
    assert_eq!(desk.command("AT+CFUN=4"), "OK|+CREG: 0");
    assert_eq!(desk.command("AT+CFUN=1"), "OK|+CREG: 2");
}

#[test]
fn a_packet_call_needs_its_context() {
    let mut desk = Desk::new("");
    assert_eq!(desk.command("ATD*99***3#"), "ERROR");
    assert_eq!(desk.command("ATD*99***[cid]#"), "ERROR");
    assert_eq!(
        desk.command(r#"AT+CGDCONT=3,"IPV6","web";+CGDCONT?"#),
        r#"+CGDCONT: 1,"IP","","0.0.0.0",0,0|+CGDCONT: 3,"IPV6","web","0.0.0.0",0,0|OK"#
    );
    assert_eq!(desk.command(r#"AT+CGDATA="PPP",3"#), "CONNECT 2400");
}

#[test]
fn an_active_context_has_an_address_until_the_modem_detaches() {
    let mut desk = Desk::new("modem.contexts = [{ id = 2, apn = 'web' }]");
    assert_eq!(desk.command("AT+CGACT=1,2;+CGPADDR=2"), r#"+CGPADDR: 2,"192.0.2.2"|OK"#);
    assert_eq!(desk.command("AT+CGATT=0;+CGATT?;+CGACT?"), "+CGATT: 0|+CGACT: 1,0|+CGACT: 2,0|OK");
}

#[test]
fn the_network_can_insist_on_an_access_point() {
    let mut desk = Desk::new("modem.apn = 'web'");
    assert_eq!(desk.command(r#"AT+CGDCONT=1,"IP","wap";D*99#"#), "NO CARRIER");
    assert_eq!(desk.command(r#"AT+CGDCONT=1,"IP","WEB";D*99#"#), "CONNECT 2400");
}

#[test]
fn the_phone_book_serves_packet_calls() {
    let mut desk = Desk::new("phone_book = [{ number = '*99#', far_end = [{ send = '~' }] }]");
    assert_eq!(desk.command("ATDT*99***1#"), "CONNECT 2400|~");
}

#[test]
fn a_login_cannot_be_read_back() {
    let answer = Desk::new("").command(r#"AT+CGAUTH=1,2,"ann","tulip";+CGAUTH?"#);
    assert_eq!(answer, "+CGAUTH: 1,2|OK");
}
