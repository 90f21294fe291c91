//! The commands that a script gives GrADS, with their holes filled as far as the script decides.

pub(super) mod effects;
pub(super) mod extent;
mod holes;
pub(super) mod state;
pub(super) mod verdicts;

use kruffy_syntax::TextRange;
use kruffy_syntax::grads::ast::{self, Expression, Statement};
use kruffy_syntax::grads::program::{CommandTree, Template};

use self::holes::Holes;
use crate::db::{self, Db, File};
use crate::links;
use crate::model::{Link, Model, StepId};

/// The fields that every data set has.
pub(super) const COORDINATES: [&str; 3] = ["lat", "lon", "lev"];

/// Reads one command after another into the same buffers.
pub(super) struct Reader<'a> {
    pub(super) template: Template,
    pub(super) tree: CommandTree,
    pub(super) holes: Holes<'a>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(db: &'a dyn Db, file: File) -> Self {
        let holes = Holes::new(db::model(db, file), db::parse(db, file).root(), db::text(db, file));
        Self { template: Template::default(), tree: CommandTree::default(), holes }
    }

    pub(super) fn read(&mut self, command: Expression<'a>) {
        self.fill(command);
        self.parse();
    }

    pub(super) fn fill(&mut self, command: Expression<'a>) {
        self.template.read(command, |part| self.holes.filling(part));
    }

    pub(super) fn parse(&mut self) {
        self.tree.read(self.template.text());
    }

    pub(super) fn text(&self, span: TextRange) -> &str {
        &self.template.text()[span]
    }
}

/// In source order, each with its step.
pub(super) fn all_commands(
    db: &dyn Db,
    file: File,
) -> impl Iterator<Item = (StepId, Expression<'_>)> {
    let steps = &db::model(db, file).steps;
    let mut step = 0;
    super::rules::statements_below(db::parse(db, file).root()).filter_map(move |node| {
        let Statement::Command(command) = ast::statement(node) else { return None };
        while steps.get(step + 1).is_some_and(|next| next.range.start() <= node.range().start()) {
            step += 1;
        }
        Some((StepId(step as u32), command))
    })
}

pub(super) fn is_reinit(command: Expression<'_>) -> bool {
    let Expression::String(literal) = command else { return false };
    ast::inside_quotes(literal.text()).trim_ascii().eq_ignore_ascii_case("reinit")
}

/// The script whose name is at `range`. The outer `None` says that no script is named there, and
/// the inner one that it is out of sight.
pub(super) fn script_at(db: &dyn Db, file: File, range: TextRange) -> Option<Option<File>> {
    // The links to whole scripts come first, in source order.
    let key = |link: &Link| (link.function.is_some(), link.range.start());
    let link = db::model(db, file).links.binary_search_by_key(&(false, range.start()), key).ok()?;
    Some(links::targets(db, file)[link])
}

/// The step of the statement that holds a range.
fn step_at(model: &Model, range: TextRange) -> StepId {
    let after = model.steps.partition_point(|step| step.range.start() <= range.start());
    StepId(after.saturating_sub(1) as u32)
}
