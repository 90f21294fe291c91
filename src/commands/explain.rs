use std::process::ExitCode;

use kruffy_analysis::rules;

/// Show a rule's documentation, or list the rules.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kruffy explain unknown-label")]
pub(super) struct Args {
    rule: Option<String>,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        let Some(name) = self.rule else {
            let line = |rule: &&rules::Rule| {
                format!("{:26} {:8} {}\n", rule.name, rule.severity.name(), rule.summary())
            };
            return crate::print(rules::documented().iter().map(line).collect::<String>())
                .map(|()| ExitCode::SUCCESS);
        };
        let rule = rules::chosen(&name)?;
        crate::print(rule.explanation()).map(|()| ExitCode::SUCCESS)
    }
}
