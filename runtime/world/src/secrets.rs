//! Tells which bytes on the line are a password.

use std::collections::VecDeque;

#[derive(Default)]
pub(crate) struct Secrets {
    /// What the user gave as a secret.
    known: Vec<Vec<u8>>,
    /// The end of the far end's last line.
    tail: Vec<u8>,
    /// All up to the next line end is secret.
    is_hiding: bool,
    /// Secret bytes that were sent, and may come back.
    echo: VecDeque<u8>,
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
        self.echo.extend(&bytes[hidden.clone()]);
        [
            (&bytes[..hidden.start], false),
            (&bytes[hidden.clone()], true),
            (&bytes[hidden.end..], false),
        ]
    }

    /// How many bytes at the start of what has come are the echo of a secret.
    pub(crate) fn echoed(&mut self, bytes: &[u8]) -> usize {
        let skipped = bytes.len().saturating_sub(64);
        self.tail.extend_from_slice(&bytes[skipped..]);
        let line_start = self.tail.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        self.tail.drain(..line_start.max(self.tail.len().saturating_sub(64)));
        let count = bytes.iter().zip(&self.echo).take_while(|(came, sent)| came == sent).count();
        self.echo.drain(..if count < bytes.len() { self.echo.len() } else { count });
        count
    }
}
