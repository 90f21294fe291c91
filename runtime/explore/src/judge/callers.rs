//! A subroutine that tells its caller of a failure, and a caller that does not look.

use super::sequel::Sequel;
use super::{Flaw, Judge, Site, failure, has_succeeded};
use crate::call::{Call, Step, Wait};
use crate::dialects::Statement;
use crate::places::Places;

impl Judge<'_> {
    /// `index` is that of a wait which fails in `call`, and succeeds in `parent`.
    pub(super) fn ignored_by_caller(
        &self,
        call: &Call,
        parent: &Call,
        index: usize,
        places: &Places,
    ) -> Option<Flaw> {
        let wait = &call.waits[index];
        let caller = callers(call, wait).find(|caller| {
            let own = steps_to_return(call, wait, caller.depth);
            let wanted = steps_to_return(parent, &parent.waits[index], caller.depth);
            let (Some(own), Some(wanted)) = (own, wanted) else { return false };
            let returned = wait.end.steps + own.len();
            let mut inside = call.waits[index..].iter().take_while(|it| it.end.steps <= returned);
            let sequel = Sequel::from_step(call, returned);
            let good_return = parent.waits[index].end.steps + wanted.len();
            inside.all(|it| !has_succeeded(call, it))
                && self.results(own, caller, places) != self.results(wanted, caller, places)
                && !sequel.actions.is_empty()
                && sequel.is_same_as(&Sequel::from_step(parent, good_return))
        })?;
        let predicate = format!(
            "calls a subroutine that {}, and then goes on as if all were well",
            failure(call, wait)
        );
        let site = Site { place: caller.place, places };
        Some(site.ignored_failure(predicate, self.dialect.advice.unchecked_subroutine))
    }

    /// What these steps leave for a caller to test. A subroutine that leaves the same after a failure
    /// has only done without the reply.
    fn results(&self, steps: &[Step], caller: &Step, places: &Places) -> Vec<Vec<String>> {
        let statements = steps.iter().map(|step| Statement::of(step, caller, places));
        statements.filter(self.dialect.sets_result).map(|statement| statement.words).collect()
    }
}

/// The statements that have called the subroutines in which a wait stands, innermost first.
pub(super) fn callers<'a>(call: &'a Call, wait: &Wait) -> impl Iterator<Item = &'a Step> {
    let before = &call.trail[..wait.end.steps];
    let own = before.iter().rfind(|step| step.place == wait.place);
    let mut depth = own.map_or(0, |step| step.depth);
    before.iter().rev().filter(move |step| {
        let is_caller = step.depth < depth;
        depth = depth.min(step.depth);
        is_caller
    })
}

/// What runs after a wait until the caller at `depth` goes on. `None` if it never does.
fn steps_to_return<'a>(call: &'a Call, wait: &Wait, depth: u32) -> Option<&'a [Step]> {
    let after = &call.trail[wait.end.steps..];
    Some(&after[..after.iter().position(|step| step.depth <= depth)?])
}
