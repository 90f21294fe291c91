//! Who has started a run. Advice names an option the way that they would write it.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Caller {
    #[default]
    CommandLine,
    Editor,
    TestFile,
}

impl Caller {
    /// An option of the run, such as `port`, as part of a sentence.
    pub fn option(self, name: &str) -> String {
        match (self, name) {
            (Self::CommandLine, "args") => "an argument after the file".into(),
            (Self::CommandLine, _) => format!("`--{name}`"),
            (Self::Editor, "grads") => {
                "the launch setting `grads` or, in VS Code, the setting `kruffy.grads.path`".into()
            }
            (Self::Editor, _) => format!("the launch setting `{}`", self.spelling(name)),
            (Self::TestFile, _) => format!("the test file's `{}`", self.spelling(name)),
        }
    }

    /// `name` is in lower case, with dashes.
    pub(crate) fn spelling(self, name: &str) -> String {
        match self {
            Self::CommandLine => name.to_owned(),
            Self::Editor => camel_case(name),
            Self::TestFile => name.replace('-', "_"),
        }
    }
}

fn camel_case(name: &str) -> String {
    let mut words = name.split('-');
    let mut joined = words.next().unwrap_or_default().to_owned();
    for (first, rest) in words.filter_map(|word| word.split_at_checked(1)) {
        joined += &first.to_ascii_uppercase();
        joined += rest;
    }
    joined
}
