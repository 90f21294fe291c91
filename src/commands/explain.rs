use std::process::ExitCode;

use kruffy_analysis::rules;
use kruffy_syntax::nearest;

/// Show a rule's documentation, or list the rules.
#[derive(clap::Args)]
pub(super) struct Args {
    rule: Option<String>,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        let all = rules::all();
        let Some(name) = self.rule else {
            let line = |rule: &&rules::Rule| {
                format!("{:26} {:8} {}\n", rule.name, rule.severity.name(), rule.summary())
            };
            return crate::print(all.iter().map(line).collect::<String>())
                .map(|()| ExitCode::SUCCESS);
        };
        let rule = rules::named(&name).ok_or_else(|| {
            match nearest(&name, all.iter().map(|rule| rule.name)) {
                Some(near) => format!("unknown rule `{name}`; did you mean `{near}`?"),
                None => format!("unknown rule `{name}`; `kruffy explain` lists them all"),
            }
        })?;
        crate::print(rule.page()).map(|()| ExitCode::SUCCESS)
    }
}
