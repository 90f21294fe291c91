//! `.gs` also names Google Apps Script, which is JavaScript.

use crate::line_index::split_lines;

const SAFE_LEAD: usize = 20;

/// Lets the lines vote. A GrADS script has no braces and no `//`.
pub(super) fn recognise(_extension: &str, text: &str) -> Option<&'static str> {
    let head = &text[..text.floor_char_boundary(8 << 10)];
    let mut script = 0;
    let mut grads = 0;
    let mut in_comment = false;
    for line in split_lines(head).map(str::trim) {
        let word = || {
            line.split_at(
                line.bytes().position(|it| it == b' ' || it == b'(').unwrap_or(line.len()),
            )
        };
        let declares = || matches!(word(), ("var" | "const" | "let", rest) if !rest.trim_start().starts_with('='));
        if in_comment || line.starts_with("/*") {
            in_comment = !line.contains("*/");
            script += 1;
        } else if line.starts_with(['*', '#', '\'', '"']) {
            grads += usize::from(!line.ends_with(',') && !line.ends_with('{'));
        } else if declares()
            || line.starts_with("//")
            || line.starts_with('}')
            || line.ends_with(['{', '}'])
        {
            script += 1;
        } else {
            grads += usize::from(matches!(word().0, "say" | "endif" | "endwhile" | "pull"));
        }
        if grads > script + SAFE_LEAD {
            break;
        }
    }
    let has_signs = || ["{", "//", "/*", "const ", "var "].iter().any(|sign| head.contains(sign));
    (script > grads && has_signs()).then_some("a Google Apps Script")
}

#[cfg(test)]
mod tests {
    use super::recognise;

    #[test]
    fn javascript_is_told_from_grads() {
        assert!(
            recognise("gs", "/**\n * Mails the sheet.\n */\nfunction send() {\n  go('x');\n}\n")
                .is_some()
        );
        assert!(recognise("gs", "const SHEET = 'a';\n").is_some());
        assert_eq!(recognise("gs", "* see http://example.org\nvar = 1\n'!echo ${HOME}'\n"), None);
    }
}
