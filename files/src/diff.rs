//! Comparing texts for all crates, as each that used the library would hold its own large copy.

use std::fmt::Write;
use std::time::{Duration, Instant};

use similar::algorithms::{Capture, Compact, Replace, myers};
use similar::udiff::UnifiedHunkHeader;
use similar::{DiffOp, DiffTag, DiffableStr};

/// After this time the rest is shown as replaced, which is true but not the shortest way to say it.
const TIMEOUT: Duration = Duration::from_secs(2);

/// A unified diff of two texts, with `context` unchanged lines around each change.
pub fn unified_diff(old: &str, new: &str, names: [&str; 2], context: usize) -> String {
    let old = old.tokenize_lines();
    let new = new.tokenize_lines();
    let hunks = similar::group_diff_ops(compare(&old, &new), context);
    if hunks.is_empty() {
        return String::new();
    }
    let mut diff = format!("--- {}\n+++ {}\n", names[0], names[1]);
    for hunk in hunks {
        let _ = writeln!(diff, "{}", UnifiedHunkHeader::new(&hunk));
        for step in hunk {
            if step.tag() == DiffTag::Equal {
                write_lines(&mut diff, ' ', &old[step.old_range()]);
            } else {
                write_lines(&mut diff, '-', &old[step.old_range()]);
                write_lines(&mut diff, '+', &new[step.new_range()]);
            }
        }
    }
    diff
}

/// `TextDiff` would bring all six of the library's algorithms into the binary.
fn compare(old: &[&str], new: &[&str]) -> Vec<DiffOp> {
    let mut steps = Compact::new(Replace::new(Capture::new()), old, new);
    let deadline = Some(Instant::now() + TIMEOUT);
    let Ok(()) = myers::diff_deadline(&mut steps, old, 0..old.len(), new, 0..new.len(), deadline);
    steps.into_inner().into_inner().into_ops()
}

fn write_lines(diff: &mut String, sign: char, lines: &[&str]) {
    for line in lines {
        diff.push(sign);
        diff.push_str(line);
        if !line.ends_with(['\r', '\n']) {
            diff.push_str("\n\\ No newline at end of file\n");
        }
    }
}

#[test]
fn it_writes_what_the_library_writes() {
    let long = "a\nb\nc\nd\ne\nf\ng\n";
    let texts = ["", "a", "a\n", "a\r\nb\r\n", "a\rb\r", long, &long.replace(['a', 'g'], "x")];
    for old in texts {
        for new in texts {
            let diff = similar::TextDiff::from_lines(old, new);
            let wanted = diff.unified_diff().context_radius(1).header("old", "new").to_string();
            assert_eq!(unified_diff(old, new, ["old", "new"], 1), wanted, "{old:?} {new:?}");
        }
    }
}
