//! JSON messages with a `Content-Length` header, as the language server and the debug adapter
//! both send them. A broken message is reported and passed over, and the stream goes on.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

pub const MAX_MESSAGE_SIZE: u64 = 64 << 20;
const MAX_HEADER_SIZE: u64 = 8 << 10;

/// The next message, or why it could not be read. `None` at the end of the stream.
pub fn read(from: &mut impl BufRead) -> Option<Result<Value, String>> {
    let mut length = None;
    let length = loop {
        let mut line = Vec::new();
        from.take(MAX_HEADER_SIZE).read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // The header may follow the remains of a broken message on the same line.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = Some(value.trim().parse::<u64>());
        } else if let (true, Some(length)) = (line.trim().is_empty(), length.clone()) {
            break length;
        }
    };
    let Ok(length) = length else { return Some(Err("the Content-Length is no number".into())) };
    if length > MAX_MESSAGE_SIZE {
        return Some(Err(format!(
            "the message is larger than the limit of {} MiB",
            MAX_MESSAGE_SIZE >> 20
        )));
    }
    let mut body = vec![0; length as usize];
    from.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).map_err(|error| format!("the message is not JSON: {error}")))
}

/// Reads standard input on a thread of its own, for as long as `deliver` agrees. It is given
/// `None` at the end.
pub fn read_stdin(mut deliver: impl FnMut(Option<Result<Value, String>>) -> bool + Send + 'static) {
    std::thread::spawn(move || {
        let mut stdin = io::stdin().lock();
        while let Some(message) = read(&mut stdin)
            && deliver(Some(message))
        {}
        deliver(None);
    });
}

/// A client that has gone is noticed at the end of standard input, so errors do not matter here.
pub fn write_stdout(message: &impl ToString) {
    let body = message.to_string();
    let mut stdout = io::stdout().lock();
    let _ = write!(stdout, "Content-Length: {}\r\n\r\n{body}", body.len())
        .and_then(|()| stdout.flush());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stream_goes_on_after_each_kind_of_broken_message() {
        let stream = b"junk\r\n\r\nContent-Length: x\r\n\r\n{}Content-Length: 1\r\n\r\n{content-length: 99999999999\r\n\r\n\
                       Content-Length: 2\r\nContent-Type: a\r\n\r\n42Content-Length: 9\r\n\r\n1";
        let mut reader = io::BufReader::with_capacity(3, &stream[..]);
        let messages: Vec<_> = std::iter::from_fn(|| read(&mut reader)).map(Result::ok).collect();
        assert_eq!(messages, [None, None, None, Some(42.into())]);
    }
}
