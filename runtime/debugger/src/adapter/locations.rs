//! Finds the statements of a source file, for breakpoints and jumps.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use dapts::{BreakpointLocation, BreakpointLocationsResponse, GotoTarget, GotoTargetsResponse};
use kruffy_machine::{Script, Start};

use super::Adapter;
use crate::breakpoints::Group;
use crate::error::RequestError;
use crate::protocol::arguments::{BreakpointLocations, GotoTargets, Source};

impl Adapter<'_> {
    pub(super) fn breakpoint_locations(
        &mut self,
        arguments: BreakpointLocations,
    ) -> Result<BreakpointLocationsResponse, RequestError> {
        let script = self.script_at(&self.path_of(&arguments.source)?)?;
        let first_statement_from = |line| {
            let statement = self.positions.read(line, None).next_statement(&script);
            statement.unwrap_or(script.statements.len())
        };
        let last_line = arguments.end_line.unwrap_or(0).max(arguments.line);
        let start = first_statement_from(arguments.line);
        let end = first_statement_from(last_line.saturating_add(1));
        let locations = (start..end).map(|index| {
            let place = self.positions.locate_index(&script, index);
            BreakpointLocation {
                line: place.line,
                column: Some(place.column),
                end_line: None,
                end_column: None,
            }
        });
        Ok(BreakpointLocationsResponse { breakpoints: locations.collect() })
    }

    pub(super) fn goto_targets(
        &mut self,
        arguments: GotoTargets,
    ) -> Result<GotoTargetsResponse, RequestError> {
        let path = self.path_of(&arguments.source)?;
        let wanted = self.positions.read(arguments.line, arguments.column);
        let mut targets = Vec::new();
        if let Some(script) = self.loaded_script_at(&path)
            && let Some(index) = wanted.next_statement(script)
        {
            let place = self.positions.locate_index(script, index);
            targets.push(GotoTarget {
                id: script.id(index).0.into(),
                label: "Jump here".into(),
                line: place.line,
                column: Some(place.column),
                end_line: None,
                end_column: None,
                instruction_pointer_reference: None,
            });
        }
        Ok(GotoTargetsResponse { targets })
    }

    pub(super) fn path_of(&self, source: &Source) -> Result<PathBuf, String> {
        self.positions.read_path(source.path.as_deref().ok_or("the source has no path")?)
    }

    pub(super) fn loaded_scripts(&self) -> &[Arc<Script>] {
        self.debuggee.as_ref().map_or(&[], |debuggee| debuggee.machine.program().scripts())
    }

    fn loaded_script_at(&self, path: &Path) -> Option<&Arc<Script>> {
        let wanted = Group::file(path);
        self.loaded_scripts().iter().rfind(|script| Group::file(&script.file.path) == wanted)
    }

    /// A script that the run has not loaded yet is lowered here, to find its statements.
    pub(super) fn script_at(&self, path: &Path) -> Result<Arc<Script>, String> {
        if let Some(script) = self.loaded_script_at(path) {
            return Ok(Arc::clone(script));
        }
        // A file whose dialect cannot be told is taken to be in that of the run.
        let dialect = self.debuggee.as_ref().map(|debuggee| debuggee.dialect);
        let launch = (self.loader)(path, None).or_else(|_| (self.loader)(path, dialect))?;
        let machine =
            kruffy_machine::load(launch.dialect, Arc::new(launch.script), &Start::default());
        Ok(Arc::clone(machine.program().scripts().first().ok_or("it has no statement")?))
    }
}
