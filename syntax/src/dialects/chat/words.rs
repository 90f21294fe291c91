//! Where a word ends, and where the dashes of an awaited word divide it.

use std::ops::Range;

use crate::lexer::is_blank;

/// The word at the start of a line's rest.
pub(super) struct Extent {
    pub(super) is_quoted: bool,
    /// Of what is between the quotes.
    pub(super) length: usize,
    pub(super) is_closed: bool,
}

/// A quote counts only at the start of a word, and the word ends with its partner.
pub(super) fn extent(rest: &[u8]) -> Extent {
    let is_line_end = |byte: u8| matches!(byte, b'\r' | b'\n');
    let Some((&quote @ (b'\'' | b'"'), inside)) = rest.split_first() else {
        let length = rest.iter().take_while(|&&it| !is_blank(it) && !is_line_end(it)).count();
        return Extent { is_quoted: false, length, is_closed: false };
    };
    let mut is_escaped = false;
    for (length, &byte) in inside.iter().enumerate() {
        if is_line_end(byte) || (byte == quote && !is_escaped) {
            return Extent { is_quoted: true, length, is_closed: byte == quote };
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    Extent { is_quoted: true, length: inside.len(), is_closed: false }
}

/// The parts of a word between the dashes that have no backslash before them.
pub(super) fn between_dashes(word: &[u8]) -> Vec<Range<usize>> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut is_escaped = false;
    for (at, &byte) in word.iter().enumerate() {
        if byte == b'-' && !is_escaped {
            parts.push(start..at);
            start = at + 1;
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    parts.push(start..word.len());
    parts
}

/// The parts of an awaited word: what to wait for, what to send if that does not come, what to
/// wait for then, and so on. An empty last part does not count.
pub fn attempts(word: &[u8]) -> Vec<Range<usize>> {
    let mut parts = between_dashes(word);
    parts.pop_if(|last| last.start == last.end);
    parts
}

/// A script that does what chat does with these words on its command line.
pub fn script_of_words<'a>(words: impl IntoIterator<Item = &'a [u8]>) -> Vec<u8> {
    let mut script = Vec::new();
    for (index, word) in words.into_iter().enumerate() {
        script.extend(quoted(word));
        script.push(if index % 2 == 0 { b' ' } else { b'\n' });
    }
    script
}

fn quoted(word: &[u8]) -> Vec<u8> {
    let needs_quotes = matches!(word, [] | [b'\'' | b'"' | b'#', ..])
        || word.iter().any(|byte| b" \t\r\n".contains(byte));
    if !needs_quotes {
        return word.to_vec();
    }
    let quote = if word.contains(&b'\'') { b'"' } else { b'\'' };
    let mut written = vec![quote];
    let mut is_escaped = false;
    for &byte in word {
        if !is_escaped && [quote, b'\r', b'\n'].contains(&byte) {
            written.push(b'\\');
        }
        written.push(match byte {
            b'\r' => b'r',
            b'\n' => b'n',
            other => other,
        });
        is_escaped = byte == b'\\' && !is_escaped;
    }
    if is_escaped {
        written.push(b'\\');
    }
    written.push(quote);
    written
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts(word: &str) -> Vec<&str> {
        attempts(word.as_bytes()).into_iter().map(|range| &word[range]).collect()
    }

    #[test]
    fn dashes_divide_unless_they_are_escaped() {
        assert_eq!(parts("ogin:--ogin:"), ["ogin:", "", "ogin:"]);
        assert_eq!(parts(r"a\-b\\-c"), [r"a\-b\\", "c"]);
        assert_eq!(parts("a--"), ["a", ""]);
        assert!(parts("").is_empty());
    }

    #[test]
    fn words_of_a_command_line_are_quoted_where_a_file_needs_it() {
        let words = ["", "AT+X=\"a\"", "# ", "it's \"so\"\n", "a \\"];
        let script = script_of_words(words.map(str::as_bytes));
        let expected = r#"'' AT+X="a"
'# ' "it's \"so\"\n"
'a \\' "#;
        assert_eq!(String::from_utf8(script).unwrap(), expected);
    }
}
