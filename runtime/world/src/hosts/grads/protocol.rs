//! The script that GrADS runs for us, and the bytes that pass between it and us.
//!
//! A command is one record. One that a record cannot hold goes in several, which start with `~`.
//! Another such record names a script of commands, which gives their answers itself.
//! An answer is a mark, `rc`, the command as GrADS got it, `result`, and the mark again. It goes to
//! GrADS's standard output, so what stands before it is what GrADS printed during that command.
//! The mark is random, so that no output can pass for an answer.

use std::hash::{BuildHasher, RandomState};

use kruffy_machine::grads::Answer;
use memchr::memmem::Finder;

/// The first record, which is answered without being run.
pub(super) const GREETING: &[u8] = b"ready";
/// GrADS's `read` cuts a record at about 3,600 bytes.
const LONGEST_RECORD: usize = 3000;
const LONGEST_QUOTED: usize = 200;

/// `read` gives `0`, a line end and the record. So one comparison tells a whole command from both
/// a part and the end of input. The inner loop is kept short, as GrADS parses it anew each time.
const DRIVER: &str = "\
r=read('SOURCE')
n=substr(r,2,1)
l='0'n'~'
c=''
prompt 'MARK0'r'MARK'
while(1)
r=read('SOURCE')
while(r<l)
sublin(r,2)
prompt 'MARK'rc r result'MARK'
r=read('SOURCE')
endwhile
if(sublin(r,1)!=0);'quit';endif
k=substr(r,4,1)
if(k='t');c=c%substr(r,5,strlen(r)-5);endif
if(k='n');c=c%n;endif
if(k='r');c=c%sys('printf \"\\r\"');endif
if(k='s')
'run 'substr(r,5,strlen(r)-5)
if(rc!=0);prompt 'MARKMARK';endif
endif
if(k='x')
c
prompt 'MARK'rc'0'n%c%n%result'MARK'
c=''
endif
endwhile
";

/// Adds the records of a command to `records`.
pub(super) fn encode(command: &[u8], records: &mut Vec<u8>) {
    let command = as_in_grads(command);
    let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let fits = command.len() <= LONGEST_RECORD
        && matches!(command.first(), Some(b' '..b'~'))
        && !command.iter().any(is_line_end);
    if fits {
        records.extend_from_slice(command);
        records.push(b'\n');
        return;
    }
    for line in command.split_inclusive(is_line_end) {
        let (text, end): (_, &[u8]) = match line {
            [text @ .., b'\n'] => (text, b"~n\n"),
            [text @ .., b'\r'] => (text, b"~r\n"),
            text => (text, b""),
        };
        for part in text.chunks(LONGEST_RECORD) {
            records.extend([b"~t", part, b"\n"].concat());
        }
        records.extend_from_slice(end);
    }
    records.extend_from_slice(b"~x\n");
}

/// Whether a command is the same as a string in a script.
pub(super) fn can_be_quoted(command: &[u8]) -> bool {
    command.len() <= LONGEST_QUOTED
        && command.iter().all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'\'' | b'"'))
}

/// Adds a command to a script, with the statement that answers it. A string cannot hold a line
/// end, so this answer is `=`, the command, `rc`, a blank and `result`.
pub(super) fn quote(command: &[u8], mark: &str, script: &mut Vec<u8>) {
    let mark = mark.as_bytes();
    for part in [b"'", command, b"'\nprompt '", mark, b"=", command, b"'rc' 'result'", mark, b"'\n"]
    {
        script.extend_from_slice(part);
    }
}

/// Adds the record that runs a script.
pub(super) fn encode_script(name: &str, records: &mut Vec<u8>) {
    records.extend_from_slice(format!("~s{name}\n").as_bytes());
}

/// GrADS's strings end at a zero byte.
fn as_in_grads(command: &[u8]) -> &[u8] {
    &command[..memchr::memchr(0, command).unwrap_or(command.len())]
}

/// An answer that is not that of the command whose turn it is.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct OutOfStep;

/// Takes GrADS's output apart.
pub(super) struct Decoder {
    mark: Finder<'static>,
    bytes: Vec<u8>,
    /// How many of the bytes are dealt with.
    taken: usize,
    /// Where the search for a mark goes on, and the mark that opens the next answer.
    searched: usize,
    opening: Option<usize>,
}

impl Decoder {
    pub(super) fn new() -> Self {
        Self::with_mark(&format!("@{:012x}", RandomState::new().hash_one(0) >> 16))
    }

    fn with_mark(mark: &str) -> Self {
        let mark = Finder::new(mark).into_owned();
        Self { mark, bytes: Vec::new(), taken: 0, searched: 0, opening: None }
    }

    /// The script for GrADS, which reads its records from the file `source`.
    pub(super) fn driver(&self, source: &str) -> String {
        DRIVER.replace("MARK", &self.mark()).replace("SOURCE", source)
    }

    pub(super) fn mark(&self) -> String {
        String::from_utf8_lossy(self.mark.needle()).into_owned()
    }

    pub(super) fn add(&mut self, bytes: &[u8]) {
        let taken = std::mem::take(&mut self.taken);
        self.bytes.drain(..taken);
        self.searched -= taken;
        self.opening = self.opening.map(|at| at - taken);
        self.bytes.extend_from_slice(bytes);
    }

    /// What has come since the last answer.
    pub(super) fn rest(&self) -> &[u8] {
        &self.bytes[self.taken..]
    }

    /// What has been printed since the last answer, up to the next.
    pub(super) fn printed(&self) -> &[u8] {
        &self.bytes[self.taken..self.opening.unwrap_or(self.bytes.len())]
    }

    /// The answer to `command`, if all of it has come.
    pub(super) fn answer(&mut self, command: &[u8]) -> Result<Option<Answer>, OutOfStep> {
        self.opening = self.opening.or_else(|| self.next_mark());
        let Some(opening) = self.opening else { return Ok(None) };
        let Some(closing) = self.next_mark() else { return Ok(None) };
        let body = &self.bytes[opening + self.mark.needle().len()..closing];
        let (rc, result) = parse(body, as_in_grads(command)).ok_or(OutOfStep)?;
        let printed = self.bytes[self.taken..opening].to_vec();
        let answer = Answer { rc, result: result.to_vec(), printed };
        self.taken = self.searched;
        self.opening = None;
        Ok(Some(answer))
    }

    fn next_mark(&mut self) -> Option<usize> {
        let length = self.mark.needle().len();
        let found = self.mark.find(&self.bytes[self.searched..]).map(|at| self.searched + at);
        self.searched = match found {
            Some(at) => at + length,
            None => self.searched.max(self.bytes.len().saturating_sub(length - 1)),
        };
        found
    }
}

fn parse<'a>(body: &'a [u8], command: &[u8]) -> Option<(i32, &'a [u8])> {
    let number = |digits| str::from_utf8(digits).ok()?.parse().ok();
    if let Some(quoted) = body.strip_prefix(b"=") {
        let rest = quoted.strip_prefix(command)?;
        let blank = rest.iter().position(|&byte| byte == b' ')?;
        return Some((number(&rest[..blank])?, &rest[blank + 1..]));
    }
    let (rc, rest) = body.split_at(body.iter().position(|&byte| byte == b'\n')? + 1);
    Some((number(rc.strip_suffix(b"0\n")?)?, rest.strip_prefix(command)?.strip_prefix(b"\n")?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_may_come_in_any_pieces() {
        let mut decoder = Decoder::with_mark("@mark");
        let mut answers = Vec::new();
        for byte in b"oops\n@mark100\nd v\nbad\n@mark@mark00\nd v\n@mark" {
            decoder.add(&[*byte]);
            answers.extend(decoder.answer(b"d v").unwrap());
        }
        let failed = Answer { rc: 10, result: b"bad\n".into(), printed: b"oops\n".into() };
        assert_eq!(answers, [failed, Answer::default()]);
    }

    #[test]
    fn the_answer_to_another_command_is_refused() {
        let mut decoder = Decoder::with_mark("@mark");
        decoder.add(b"@mark00\nd v2\n@mark");
        assert_eq!(decoder.answer(b"d v"), Err(OutOfStep));
    }
}
