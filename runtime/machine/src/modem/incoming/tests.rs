use super::*;

fn send(incoming: &mut Incoming, text: &str) -> Option<String> {
    incoming.sending(text.as_bytes()).map(|notice| notice.text)
}

/// Waits while `coming` arrives. An error explains the failure.
fn wait(incoming: &mut Incoming, wanted: &str, coming: &str) -> Result<(), String> {
    incoming.begin_wait();
    incoming.add(coming.as_bytes());
    while incoming.take().is_some() {
        if incoming.read().ends_with(wanted.as_bytes()) {
            incoming.matched(None, wanted.as_bytes());
            return Ok(());
        }
    }
    Err(incoming.explain(&[wanted.into()]))
}

/// The note that one command and one wait earn.
fn doubt(command: &str, wanted: &str, coming: &str) -> Option<String> {
    let mut incoming = Incoming::default();
    send(&mut incoming, command);
    wait(&mut incoming, wanted, coming).unwrap();
    incoming.take_doubt().map(|notice| notice.text)
}

fn failure(command: &str, coming: &str) -> String {
    let mut incoming = Incoming::default();
    send(&mut incoming, command);
    wait(&mut incoming, "OK", coming).unwrap_err()
}

#[test]
fn silence_is_named() {
    assert_eq!(failure("AT\r", ""), "waited in vain for \"OK\"; nothing came");
}

#[test]
fn an_echo_with_gaps_shows_dropped_characters() {
    let text = failure("AT+CGDCONT?\r", "AT+CDCNT?\r\r\nERROR\r\n");
    assert!(text.contains("lacks 2 of the characters") && text.contains("`pace`"), "{text}");
}

#[test]
fn a_whole_echo_or_none_shows_no_dropped_characters() {
    for coming in ["AT+CPIN?\r\r\nERROR\r\n", "\r\n+CPIN\r\n", "\r\nA\r\n"] {
        assert!(!failure("AT+CPIN?\r", coming).contains("lacks"), "{coming}");
    }
}

#[test]
fn a_match_in_the_echo_is_noted() {
    assert_eq!(
        doubt("AT+CPIN?\r", "+CPIN", "AT+CPIN?\r\r\nERROR\r\n").unwrap(),
        "the wait for \"+CPIN\" matched the echo of `AT+CPIN`, and not an answer to it"
    );
    assert!(doubt("make && echo done\r", "done", "make && echo done").is_some());
    assert!(doubt("CONNECT\r", "CONNECT", "CONNECT\r\nNOT CONNECTED").is_some());
}

#[test]
fn an_answer_that_resembles_the_command_is_no_echo() {
    assert_eq!(doubt("AT+CPIN?\r", "+CPIN", "\r\n+CPIN: READY\r\n"), None);
    assert_eq!(doubt("AT+CPIN?\r", "+CPIN:", "AT+CPIN?\r\r\n+CPIN: READY\r\n"), None);
    assert_eq!(doubt("ann lee\r", "lee", "Hello ann lee\r\n"), None);
}

#[test]
fn a_script_may_wait_for_its_whole_echo() {
    assert_eq!(doubt("ATZ\r", "ATZ", "ATZ\r\r\nOK\r\n"), None);
}

#[test]
fn a_second_wait_makes_up_for_the_first() {
    let mut incoming = Incoming::default();
    send(&mut incoming, "AT+CSQ\r");
    wait(&mut incoming, "CSQ", "AT+CSQ\r\r\nOK\r\n").unwrap();
    wait(&mut incoming, "OK", "").unwrap();
    assert_eq!(send(&mut incoming, "ATH\r"), None);
}

#[test]
fn a_reply_that_came_before_the_command_is_noted_once() {
    let mut incoming = Incoming::default();
    send(&mut incoming, "ATZ\r");
    send(&mut incoming, "ATE0\r");
    incoming.queued("\r\nOK\r\n".len() as u64);
    wait(&mut incoming, "OK", "\r\nOK\r\n\r\nOK\r\n").unwrap();
    assert_eq!(
        send(&mut incoming, "ATM0\r").unwrap(),
        "the wait for \"OK\" matched a reply that was left over from before `ATE` was sent"
    );
    wait(&mut incoming, "OK", "\r\nOK\r\n").unwrap();
    assert_eq!(incoming.take_doubt(), None);
}

#[test]
fn a_reply_ahead_of_the_echo_is_left_over() {
    let note = doubt("ATZ\rATM0\r", "OK", "ATZ\r\r\nOK\r\nATM0\r\r\nERROR\r\n");
    assert!(note.unwrap().contains("left over from before `ATM`"));
}

#[test]
fn a_prompt_that_came_before_a_bare_cr_is_not_left_over() {
    let mut incoming = Incoming::default();
    incoming.add(b"login: ");
    send(&mut incoming, "\r");
    wait(&mut incoming, "login:", "").unwrap();
    assert_eq!(incoming.take_doubt(), None);
}
