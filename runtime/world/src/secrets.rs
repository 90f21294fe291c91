//! Tells which bytes on the line are a password.

use std::collections::VecDeque;

#[derive(Clone, Default)]
pub(crate) struct Secrets {
    /// What the user gave as a secret.
    known: Vec<Vec<u8>>,
    /// The end of the far end's last line.
    tail: Vec<u8>,
    /// All up to the next line end is secret.
    is_hiding: bool,
    /// What was sent with a secret and may come back, each byte with whether it is secret.
    echo: VecDeque<(u8, bool)>,
}

impl Secrets {
    pub(crate) fn learn(&mut self, secret: &[u8]) {
        self.known.extend((!secret.is_empty()).then(|| secret.to_vec()));
    }

    /// Keys that are typed straight to the line may be anything.
    pub(crate) fn hide_next_line(&mut self) {
        self.is_hiding = true;
    }

    /// Splits what a script sends into pieces, each with whether it is secret.
    pub(crate) fn split<'a>(&mut self, bytes: &'a [u8]) -> [(&'a [u8], bool); 3] {
        let prompt = self.tail.trim_ascii_end();
        let is_prompted =
            prompt.ends_with(b":") || prompt.ends_with(b"?") || prompt.ends_with(b">");
        self.is_hiding |=
            is_prompted && prompt.windows(5).any(|word| word.eq_ignore_ascii_case(b"passw"));
        self.tail.clear();
        let find = |secret: &Vec<u8>| {
            bytes.windows(secret.len()).position(|it| it == secret).map(|at| at..at + secret.len())
        };
        let line_end = bytes.iter().position(|byte| matches!(byte, b'\r' | b'\n'));
        let hidden = if self.is_hiding {
            0..line_end.unwrap_or(bytes.len())
        } else {
            self.known.iter().find_map(find).unwrap_or(0..0)
        };
        self.is_hiding &= line_end.is_none();
        if !hidden.is_empty() {
            self.echo.extend(
                bytes[..hidden.end]
                    .iter()
                    .enumerate()
                    .map(|(at, &byte)| (byte, at >= hidden.start)),
            );
        }
        pieces(bytes, hidden)
    }

    /// Like [`Self::split`] for what has come, which may echo a secret.
    pub(crate) fn split_received<'a>(&mut self, bytes: &'a [u8]) -> [(&'a [u8], bool); 3] {
        let skipped = bytes.len().saturating_sub(64);
        self.tail.extend_from_slice(&bytes[skipped..]);
        let line_start = self.tail.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        self.tail.drain(..line_start.max(self.tail.len().saturating_sub(64)));
        let count =
            bytes.iter().zip(&self.echo).take_while(|(came, sent)| **came == sent.0).count();
        let first = self.echo.iter().take(count).take_while(|sent| !sent.1).count();
        self.echo.drain(..if count < bytes.len() { self.echo.len() } else { count });
        pieces(bytes, first..count)
    }

    pub(crate) fn scrub(&self, text: &str) -> String {
        self.known.iter().fold(text.to_owned(), |text, secret| {
            text.replace(&*String::from_utf8_lossy(secret), "(hidden)")
        })
    }
}

fn pieces(bytes: &[u8], hidden: std::ops::Range<usize>) -> [(&[u8], bool); 3] {
    [(&bytes[..hidden.start], false), (&bytes[hidden.clone()], true), (&bytes[hidden.end..], false)]
}
