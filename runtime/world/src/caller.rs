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
            (Self::Editor, _) => format!("the launch setting `{name}`"),
            (Self::TestFile, _) => format!("the test file's `{name}`"),
        }
    }
}
