//! Record files, and the protocols of lines and editors.

use std::io::{BufReader, Cursor};
use std::time::Duration;

use kruffy_line::{Bytes, Line, MODEM, Peer, Settings, Step, Telnet};
use kruffy_records::{Address, Reader};

pub(crate) fn records(input: &[u8]) {
    let Ok(mut reader) = Reader::new(Cursor::new(input.to_vec())) else { return };
    let mut again = Vec::new();
    loop {
        let Ok(piece) = reader.read() else { return };
        let Some(piece) = piece else { break };
        again.extend_from_slice(&reader.as_stored(&piece.bytes));
        if let Some(Ok(mut record)) = piece.record {
            let address = |tag, subfield| Address { tag, indicators: "", index: 1, subfield };
            record.set(address("245", Some(('a', 1))), "é").unwrap();
            record.set(address("245", Some(('b', 1))), "").unwrap();
            record.set(address("500", None), "note").unwrap();
            record.listing();
            let _ = reader.write(&record);
        }
    }
    assert_eq!(again, input, "the pieces must make up the input");
}

pub(crate) fn telnet(input: &[u8]) {
    let peer =
        Peer { far_end: Some(vec![Step::Send(Bytes::Raw(input.into()))]), ..Peer::default() };
    for port in [None, Some(Settings::default())] {
        let far_end = kruffy_line::open(MODEM, Settings::default(), &peer).unwrap();
        let mut telnet = Telnet::new(far_end, port).unwrap();
        let mut data = Vec::new();
        telnet.receive(&mut data, Duration::ZERO, Duration::ZERO).unwrap();
        telnet.send(input, Duration::ZERO).unwrap();
        assert!(data.len() <= input.len());
        assert!(
            data == input || input.contains(&255) || input.contains(&0),
            "plain text must pass"
        );
    }
}

/// A zero byte stands for two seconds of silence.
pub(crate) fn modem(input: &[u8]) {
    let mut modem = kruffy_line::open(MODEM, Settings::default(), &Peer::default()).unwrap();
    for (bytes, turn) in input.split(|&byte| byte == 0).zip(0..) {
        modem.send(bytes, Duration::from_secs(2 * turn)).unwrap();
        modem.receive(&mut Vec::new(), Duration::from_secs(2 * turn + 2), Duration::ZERO).unwrap();
    }
}

pub(crate) fn framing(input: &[u8]) {
    let messages = |buffer: usize| {
        let mut from = BufReader::with_capacity(buffer, input);
        Vec::from_iter(std::iter::from_fn(|| kruffy_framing::read(&mut from)))
    };
    assert_eq!(messages(1), messages(4096), "it must not matter how the stream is cut up");
}
