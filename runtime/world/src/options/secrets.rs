//! The secrets that a run is given.

#[derive(Clone, Default)]
pub struct Options {
    /// Secrets that are known from the start.
    pub given: Vec<String>,
    /// The answers to the script's first questions for a password.
    pub answers: Vec<String>,
    /// Show secrets to the person at the console. Files still do not get them.
    pub reveal: bool,
}

impl std::fmt::Debug for Options {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Options").field("reveal", &self.reveal).finish_non_exhaustive()
    }
}

impl super::Options {
    /// Takes a secret from an environment variable. It replaces each argument `@NAME` or, if there
    /// is none, answers a question for a password.
    pub fn take_secret_from_environment(&mut self, name: &str) -> Result<(), String> {
        let value = std::env::var(name).ok().filter(|value| !value.is_empty());
        // A user who took the option for the secret itself must not see it repeated.
        let Some(value) = value else {
            let option = self.caller.option("secret-env");
            return Err(format!("{option} must name an environment variable that holds text"));
        };
        let mut is_argument = false;
        for argument in &mut self.start.args {
            if argument.strip_prefix('@') == Some(name) {
                argument.clone_from(&value);
                is_argument = true;
            }
        }
        if !is_argument {
            self.secrets.answers.push(value.clone());
        }
        self.secrets.given.push(value);
        Ok(())
    }
}
