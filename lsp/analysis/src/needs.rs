//! What a script must be given before it can run, so that an editor can ask for it.

use kruffy_syntax::SyntaxKind;

use crate::dialects::language;
use crate::model::{Model, Routine, StepId};
use crate::{Analysis, File, db};

/// How a dialect's scripts are started.
pub(crate) struct Startup {
    /// The variables that arguments fill, beside the parameters of the first function.
    pub(crate) argument_variables: &'static [&'static str],
    /// Each word is an argument of its own. Otherwise the script gets them as one text.
    pub(crate) splits_arguments: bool,
    /// A script of functions alone starts at the first. Otherwise one must be named, and only a
    /// named function gets arguments.
    pub(crate) enters_first_function: bool,
    /// A run can be told to start at any function.
    pub(crate) enters_named_function: bool,
    pub(crate) runs_on_records: bool,
}

impl Startup {
    /// A script starts at its top. This also serves a dialect that does not run.
    pub(crate) const PLAIN: Self = Self {
        argument_variables: &[],
        splits_arguments: false,
        enters_first_function: true,
        enters_named_function: false,
        runs_on_records: false,
    };
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Needs {
    /// The functions to choose from, if the script does nothing until one is named.
    pub entries: Vec<String>,
    /// The variables that the script reads its arguments from.
    pub arguments: Vec<String>,
    pub splits_arguments: bool,
    /// What follows "Usage:" in a comment of the script.
    pub usage: Option<String>,
    /// What follows "Example arguments:" in a comment of the script.
    pub example_arguments: Option<String>,
    pub records: bool,
    pub line: bool,
}

impl Analysis {
    /// What a run needs that starts at the function `entry`, or else where the script does.
    pub fn needs(&self, file: File, entry: Option<&str>) -> Needs {
        let startup = &language(self.dialect(file)).startup;
        let model = db::model(&self.db, file);
        let mut needs = Needs {
            splits_arguments: startup.splits_arguments,
            usage: self.comment_after(file, "usage:"),
            example_arguments: self.comment_after(file, "example arguments:"),
            records: startup.runs_on_records,
            line: self.dialect(file).uses_line(),
            ..Needs::default()
        };
        let first = match entry {
            Some(entry) => model.routines.iter().find(|routine| {
                name_of(model, routine).is_some_and(|name| name.eq_ignore_ascii_case(entry))
            }),
            None => model.routines.first(),
        };
        let Some(first) = first else { return needs };
        if entry.is_some() || startup.enters_first_function {
            needs.arguments = arguments_read(model, first, startup.argument_variables);
        } else if first.symbol.is_some() {
            let names = model.routines.iter().filter_map(|routine| name_of(model, routine));
            needs.entries = names.map(str::to_owned).collect();
        }
        needs
    }

    /// The rest of the first comment that starts with `heading`, in any case.
    fn comment_after(&self, file: File, heading: &str) -> Option<String> {
        let tokens = db::parse(&self.db, file).root().leaves();
        tokens.filter(|token| token.kind() == SyntaxKind::Comment).find_map(|comment| {
            let text = comment.text().trim_start_matches(|it: char| !it.is_alphabetic());
            let (start, rest) = text.split_at_checked(heading.len())?;
            let rest = rest.trim();
            (start.eq_ignore_ascii_case(heading) && !rest.is_empty()).then(|| rest.to_owned())
        })
    }
}

fn name_of<'a>(model: &'a Model, routine: &Routine) -> Option<&'a str> {
    routine.symbol.map(|symbol| model[symbol].name.as_str())
}

fn arguments_read(model: &Model, routine: &Routine, variables: &[&str]) -> Vec<String> {
    let parameters = routine.parameters.iter().map(|&id| model[id].name.as_str());
    let candidates = parameters.chain(variables.iter().copied());
    candidates.filter(|name| is_read_first(model, routine, name)).map(str::to_owned).collect()
}

/// Whether some path from the routine's entry reads the variable before anything sets it.
fn is_read_first(model: &Model, routine: &Routine, variable: &str) -> bool {
    // A step is closed once it is visited. One whose command sets the variable ends its path.
    let mut is_closed = vec![false; model.steps.len()];
    let mut is_set_by_command = is_closed.clone();
    for invocation in &model.invocations {
        let sets_it = invocation.command().is_some_and(|it| it.sets.contains(&variable));
        is_set_by_command[invocation.step.index()] |= sets_it;
    }
    let mut pending: Vec<StepId> = vec![routine.entry];
    while let Some(step) = pending.pop() {
        if std::mem::replace(&mut is_closed[step.index()], true) {
            continue;
        }
        let first_use = model.occurrences_in(step).iter().find(|it| {
            (it.role.uses() || it.role.sets())
                && model[it.symbol].name.eq_ignore_ascii_case(variable)
        });
        match first_use {
            Some(occurrence) if occurrence.role.uses() => return true,
            None if !is_set_by_command[step.index()] => pending.extend(model.successors(step)),
            _ => {}
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use kruffy_syntax::Dialect::{self, Alephino, Fido, Grads, Wais, Wart};

    use super::Needs;
    use crate::testing::Fixture;

    fn needs(dialect: Dialect, script: &str, entry: Option<&str>) -> Needs {
        let (analysis, file) = Fixture::new(dialect, script).open();
        analysis.needs(file, entry)
    }

    #[test]
    fn a_register_is_an_argument_only_if_it_is_read_before_it_is_set() {
        let script = r#"
&2= "mine"
output "&1 &2\r"
input "Name?"
output "&3\r"
"#;
        assert_eq!(needs(Fido, script, None).arguments, ["&1"]);
    }

    #[test]
    fn a_grads_script_takes_arguments_if_it_starts_with_a_function_that_reads_its_parameter() {
        let script = "\
* usage: plot YEAR
* Example arguments: 2024
function main(args)
  say args
";
        let found = needs(Grads, script, None);
        assert_eq!(found.arguments, ["args"]);
        assert_eq!(found.usage.unwrap(), "plot YEAR");
        assert_eq!(found.example_arguments.unwrap(), "2024");
        assert!(needs(Grads, "function main(args)\nsay 1\n", None).arguments.is_empty());
        assert!(needs(Grads, "say f(1)\nfunction f(a)\nreturn a\n", None).arguments.is_empty());
    }

    #[test]
    fn a_wart_file_of_functions_needs_one_named() {
        let script = r#"
FUNCTION greet
  SHOW *
FUNCTION ask
  CALL greet "you"
  SHOW *
"#;
        assert_eq!(needs(Wart, script, None).entries, ["greet", "ask"]);
        assert_eq!(needs(Wart, script, Some("GREET")).arguments, ["*"]);
        assert!(needs(Wart, script, Some("ask")).arguments.is_empty());
        assert_eq!(needs(Wart, "SHOW *\n", None), Needs::default());
    }

    #[test]
    fn only_the_first_procedure_takes_an_alephino_runs_arguments() {
        let script = r#"
PROC CHECK
  DO (tell (&P2))
END PROC
PROC tell
  MESSAGE "1" + &P1
END PROC
"#;
        let found = needs(Alephino, script, None);
        assert_eq!(found.arguments, ["&P2"]);
        assert!(found.records);
    }

    #[test]
    fn a_wais_script_needs_only_a_line() {
        assert_eq!(needs(Wais, "TYPE AT^M\n", None), Needs { line: true, ..Needs::default() });
    }
}
