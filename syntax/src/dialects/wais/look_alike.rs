//! `.src` and `.proc` name many other things.

use super::lexer::is_source_file;
use super::table::TABLE;
use crate::line_index::split_lines;

pub(super) fn recognise(extension: &str, text: &str) -> Option<&'static str> {
    let is_ours = match extension {
        "src" => is_source_file(text),
        "proc" => {
            let lines = split_lines(text).map(str::trim).filter(|line| !line.is_empty()).take(200);
            let is_command = |word: &str| {
                TABLE.commands.iter().any(|it| {
                    it.name.split(' ').next().is_some_and(|it| it.eq_ignore_ascii_case(word))
                })
            };
            let vote = |line: &str| {
                if line.starts_with([':', '('])
                    || line.split_whitespace().next().is_some_and(is_command)
                {
                    1
                } else {
                    -1
                }
            };
            lines.map(vote).sum::<i32>() >= 0
        }
        _ => true,
    };
    (!is_ours).then_some("a file of some other program")
}

#[cfg(test)]
mod tests {
    use super::recognise;

    #[test]
    fn only_a_source_description_or_mostly_commands_is_wais() {
        assert_eq!(recognise("src", " ( :SOURCE :version 3)"), None);
        assert!(recognise("src", "int main() {}").is_some());
        assert_eq!(recognise("proc", "TYPE a\nTPYE b\n"), None);
        assert!(recognise("proc", "CREATE PROCEDURE p\nBEGIN\nEND\n").is_some());
    }
}
