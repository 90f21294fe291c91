use std::process::ExitCode;

use kruffy_syntax::visible;

/// List the serial ports.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kruffy ports --format json")]
pub(super) struct Args {
    #[arg(long, default_value = "text", value_parser = ["text", "json"])]
    format: String,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        let built_in = [("modem://", "the built-in modem"), ("loop://", "what is sent comes back")];
        let mut ports = kruffy_line::devices()?;
        ports.extend(built_in.map(|(port, description)| (port.to_owned(), description.to_owned())));
        crate::print(if self.format == "json" {
            let rows = ports.iter().map(|(port, description)| serde_json::json!({ "port": port, "description": description }));
            format!("{:#}\n", rows.collect::<serde_json::Value>())
        } else {
            ports
                .iter()
                .map(|(port, description)| format!("{port:16} {}\n", visible::text(description)))
                .collect()
        })?;
        Ok(ExitCode::SUCCESS)
    }
}
