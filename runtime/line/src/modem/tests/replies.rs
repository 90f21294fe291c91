use super::Desk;

#[test]
fn a_reply_adds_a_command_among_the_modems_own() {
    let mut desk = Desk::new("modem.replies = [{ command = 'at+temp', lines = ['+TEMP: 21'] }]");
    assert_eq!(desk.command("AT+TEMP?;+CSQ"), "+TEMP: 21|+CSQ: 20,99|OK");
    assert_eq!(desk.command("AT+TEMPO"), "ERROR");
}

#[test]
fn a_command_can_fail_a_number_of_times() {
    let mut desk = Desk::new("modem.replies = [{ command = '+CGATT=1', error = 14, times = 2 }]");
    assert_eq!(desk.command("AT+CGATT?;+CGATT=1"), "+CGATT: 1|ERROR");
    assert_eq!(desk.command("AT+CMEE=2;+CGATT=1"), "+CME ERROR: SIM busy");
    assert_eq!(desk.command("AT+CGATT=1"), "OK");
}

#[test]
fn a_result_can_be_a_code_any_text_or_nothing() {
    let mut desk = Desk::new(
        "modem.replies = [
            { command = 'AT', result = '' },
            { command = 'DT1', result = 'DELAYED' },
            { command = 'D', result = 'BUSY' },
            { command = '+PPP', result = 'CONNECT' },
        ]",
    );
    assert_eq!(desk.command("AT"), "");
    assert_eq!(desk.command("ATDT123"), "DELAYED");
    assert_eq!(desk.ask("ATV0DT2\r", 0.0), "7\r");
    assert_eq!(desk.command("ATV1+PPP"), "CONNECT 2400");
}

#[test]
fn the_modems_own_answer_can_come_late() {
    let mut desk = Desk::new("modem.replies = [{ command = '+CSQ', after = 3 }]");
    assert_eq!(desk.ask("AT+CSQ\r", 2.9), "");
    assert_eq!(desk.ask("", 0.2), "\r\n+CSQ: 20,99\r\n\r\nOK\r\n");
}

#[test]
fn an_unsolicited_code_comes_at_its_time_or_after_its_command() {
    let mut desk = Desk::new(
        "modem.unsolicited = [{ text = 'RDY', after = 2 }, { text = 'SMS DONE', follows = '+CFUN=1' }]",
    );
    assert_eq!(desk.command("AT+CFUN=1"), "OK|SMS DONE");
    assert_eq!(desk.ask("", 1.0), "\r\nRDY\r\n");
}

#[test]
fn an_unsolicited_code_waits_for_the_end_of_the_data() {
    let mut desk = Desk::new("modem.unsolicited = [{ text = '+CMTI: 1', after = 2 }]");
    assert_eq!(desk.ask("ATD*99#\r", 5.0), "\r\nCONNECT 2400\r\n");
    assert_eq!(desk.ask("+++", 1.0), "\r\nOK\r\n\r\n+CMTI: 1\r\n");
}
