//! Applying every fix of a file.

use std::sync::Arc;

use kruffy_syntax::{Source, TextSize};

use crate::db::{self, Db};
use crate::{Analysis, Diagnostic, Document, Edit, File, Host, Safety, Severity};

/// One fix can uncover the next. Real scripts settle in a few passes.
const MAX_PASSES: usize = 50;
/// A huge script gets fewer passes, so that all of them together read no more bytes than this.
const MAX_BYTES: usize = 16 << 20;

impl Analysis {
    /// The text once no fix up to this risk is left, or `None` if that changes nothing.
    pub fn fix_all(&self, file: File, risk: Safety) -> Option<String> {
        self.fix_at_least(file, risk, Severity::Hint)
    }

    /// Like [`Self::fix_all`], but a finding that is less severe than `least` is left alone.
    pub fn fix_at_least(&self, file: File, risk: Safety, least: Severity) -> Option<String> {
        let original = self.source(file);
        let dialect = self.dialect(file);
        let mut text = one_pass(&original.text, self.diagnostics(file), risk, least)?;
        let mut accepted = None;
        let mut syntax_errors = db::parse(&self.db, file).errors().len();
        // The trial texts get a database of their own, which goes when they do.
        let mut trials = Host::new(Arc::clone(&self.db.inputs().disk));
        for _ in 0..(MAX_BYTES / text.len().max(1)).clamp(1, MAX_PASSES) {
            let source = Source { text, encoding: original.encoding };
            let document =
                Document { source, dialect, settings: Arc::clone(file.settings(&self.db)) };
            let trial = trials.set(self.path(file), document);
            let analysis = trials.snapshot();
            let errors = db::parse(&analysis.db, trial).errors().len();
            if errors > syntax_errors {
                break;
            }
            syntax_errors = errors;
            let current = accepted.insert(analysis.source(trial).text.clone());
            let Some(next) = one_pass(current, analysis.diagnostics(trial), risk, least) else {
                break;
            };
            text = next;
        }
        accepted.filter(|fixed| *fixed != original.text)
    }
}

/// Applies the fixes that do not touch each other.
fn one_pass(
    text: &str,
    diagnostics: &[Diagnostic],
    risk: Safety,
    least: Severity,
) -> Option<String> {
    let shown = diagnostics.iter().filter(|it| it.severity >= least);
    let fixes = shown.filter_map(|it| it.fix.as_ref()).filter(|fix| fix.safety <= risk);
    let mut fixes: Vec<_> =
        fixes.filter_map(|fix| Some((fix.edits.first()?, fix.edits.last()?, fix))).collect();
    fixes.sort_by_key(|(first, ..)| first.range.start());
    let mut end: Option<TextSize> = None;
    fixes.retain(|(first, last, _)| {
        let is_clear = end.is_none_or(|end| {
            end < first.range.start() || (end == first.range.start() && first.text.is_empty())
        });
        end = if is_clear { Some(last.range.end()) } else { end };
        is_clear
    });
    (!fixes.is_empty())
        .then(|| Edit::apply_all(text, fixes.iter().flat_map(|(.., fix)| &fix.edits)))
}

#[cfg(test)]
mod tests {
    use kruffy_syntax::Dialect;

    use crate::Safety;
    use crate::testing::Fixture;

    #[test]
    fn fixes_are_applied_up_to_the_risk_until_none_is_left() {
        let (analysis, file) =
            Fixture::new(Dialect::Fido, "&A=5\n:again\ndtrr\ndjnz agian\n").open();
        let safe = "&A= 5\n:again\ndtrr\ndjnz agian\n";
        assert_eq!(analysis.fix_all(file, Safety::Safe).unwrap(), safe);
        let all = "&A= 5\n:again\ndtr\ndjnz again\n";
        assert_eq!(analysis.fix_all(file, Safety::Unsafe).unwrap(), all);
        let (analysis, file) = Fixture::new(Dialect::Fido, "dtr\n").open();
        assert_eq!(analysis.fix_all(file, Safety::Unsafe), None);
    }

    fn fixed(dialect: Dialect, script: &str, risk: Safety) -> Option<String> {
        let (analysis, file) = Fixture::new(dialect, script).open();
        assert!(!analysis.diagnostics(file).is_empty(), "{script}");
        analysis.fix_all(file, risk)
    }

    #[test]
    fn a_safe_fix_hides_no_error() {
        for (dialect, script) in [
            (Dialect::Wais, "(wake the host TYPE ^M\n"),
            (Dialect::Wais, "(not now:\nTYPE delete)\n"),
            (Dialect::Grads, "x == 1\n"),
            (Dialect::Grads, "'clear' && 'quit'\n"),
            (Dialect::Grads, "say '1'.5\n"),
            (Dialect::Grads, "x = 1\nsay x .5\n"),
            (Dialect::Fido, "; kruffy: ignore unknown-label\njmp \"gone\n"),
        ] {
            assert_eq!(fixed(dialect, script, Safety::Safe), None, "{script}");
        }
    }

    #[test]
    fn what_can_mean_one_thing_only_is_safe() {
        let script = "x = .5\nif (x == 1 || x == -.5); say .5; endif\n";
        let meant = "x = 0.5\nif (x = 1 | x = -0.5); say 0.5; endif\n";
        assert_eq!(fixed(Dialect::Grads, script, Safety::Safe).unwrap(), meant);
    }

    #[test]
    fn a_guess_is_not_applied_even_as_an_unsafe_fix() {
        for (dialect, script) in [
            (Dialect::Wais, "(wake the host) TYPE ^M\n"),
            (Dialect::Wais, "ALERT4 BUSY/END\n"),
            (Dialect::Wais, "SEND hi\n"),
            (Dialect::Wais, "SEND\n"),
            (Dialect::Fido, "&1==x\n"),
            (Dialect::Fido, "jz conn-2400\n:conn-1200\n"),
            (Dialect::Fido, "jz dial-b\n:dial-a\n"),
            (Dialect::Fido, "call node2\n//- node1.scr\n"),
            (Dialect::Fido, "call mian\n"),
            (Dialect::Grads, "lat = 1\nsay lat + lat2\n"),
            (Dialect::Grads, "xmin = 1\nsay xmin + ymin\n"),
            (Dialect::Grads, "say 'a' || 'b'\n"),
            (Dialect::Grads, "'clean'\n"),
            (Dialect::Grads, "day = 1\nset t day\n"),
            (Dialect::Grads, "pull shade\n'set gxout shade'\n"),
        ] {
            assert_eq!(fixed(dialect, script, Safety::Unsafe), None, "{script}");
        }
    }
}
