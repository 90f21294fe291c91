use std::process::ExitCode;

use kruffy_analysis::rules;

const GRADES_OF_FIXES: &str = "
`kruffy check --fix` applies a safe fix. An unsafe one changes what the script does, and also needs
`--unsafe-fixes`. A manual one is only offered in an editor.
";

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
        let grades = if rule.fix_description().is_some() { GRADES_OF_FIXES } else { "" };
        crate::print(rule.page() + grades).map(|()| ExitCode::SUCCESS)
    }
}
