//! Most chat scripts have no extension, and lie among pppd's options and shell scripts.

use super::Keyword;
use crate::line_index::split_lines;

const PPPD_OPTIONS: &[&str] = &[
    "connect",
    "disconnect",
    "noauth",
    "auth",
    "defaultroute",
    "usepeerdns",
    "noipdefault",
    "persist",
    "crtscts",
    "nocrtscts",
    "lock",
    "nodetach",
    "debug",
    "hide-password",
    "user",
];
const SHELL_WORDS: &[&str] = &["exec", "fi", "then", "done", "esac", "export", "exit", "sudo"];

/// Lets the lines vote. A script with a few slips is still one.
pub(super) fn recognise(extension: &str, text: &str) -> Option<&'static str> {
    let interpreter = split_lines(text).next().and_then(|line| line.strip_prefix("#!"));
    if let Some(interpreter) = interpreter {
        let program = interpreter.split_whitespace().next().unwrap_or_default();
        let is_chat = program.ends_with("/chat") || interpreter.contains(" chat");
        return (!is_chat).then_some("a script of the shell or of another program");
    }
    let mut chat = 0;
    let mut pppd = 0;
    let mut shell = 0;
    let mut strange = 0;
    let lines =
        split_lines(text).map(str::trim).filter(|it| !it.is_empty() && !it.starts_with('#'));
    for line in lines.take(200) {
        let first = line.split_whitespace().next().unwrap_or_default();
        let calls_chat = first == "chat" || first.ends_with("/chat");
        if PPPD_OPTIONS.contains(&first) || first.starts_with("/dev/") {
            pppd += 1;
        } else if calls_chat || SHELL_WORDS.contains(&first) || line.ends_with(" \\") {
            shell += 1;
        } else if is_dialogue(line) {
            chat += 1;
        } else {
            strange += 1;
        }
    }
    // The extension says more than a part of a name does.
    let allowance = if extension == "chat" { 8 } else { 0 };
    if pppd > chat {
        Some("a file of pppd options")
    } else if shell > chat {
        Some("a shell script")
    } else {
        (strange > allowance + 4 * chat).then_some("a text of some other kind")
    }
}

fn is_dialogue(line: &str) -> bool {
    line.split_whitespace().take(2).enumerate().any(|(index, word)| {
        let word = word.trim_matches(['\'', '"']);
        let command = word.trim_start_matches("\\r").trim_start_matches("\\d");
        let is_awaited = matches!(word, "" | "OK" | "CONNECT")
            || ["ogin", "ssword"].iter().any(|prompt| word.trim_end_matches(':').ends_with(prompt))
            || word.contains(":-")
            || Keyword::from_name(word).is_some();
        (index == 0 && is_awaited) || command.starts_with("AT")
    })
}

#[cfg(test)]
mod tests {
    use super::recognise;

    #[test]
    fn the_neighbours_of_a_script_are_left_alone() {
        let options = "/dev/ttyUSB0\n115200\nconnect 'chat -f dial'\nnoauth\n";
        assert_eq!(recognise("", options), Some("a file of pppd options"));
        let wrapper = "exec chat -v \\\n  ABORT BUSY \\\n  '' ATZ\n";
        assert_eq!(recognise("", wrapper), Some("a shell script"));
        assert!(recognise("", "#!/bin/sh\nABORT=1\n").is_some());
        assert!(recognise("md", "These scripts dial our modems.\n").is_some());
    }

    #[test]
    fn a_script_with_slips_is_still_one() {
        assert_eq!(recognise("", "abort BUSY\ntimeout 5\n'' ATZ\n"), None);
        assert_eq!(recognise("", "#!/usr/sbin/chat -f\nready go\n"), None);
        assert_eq!(recognise("", "ogin:--ogin: ann\n"), None);
        assert_eq!(recognise("chat", "ready go\n"), None);
    }
}
