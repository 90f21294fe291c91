use crate::dialects::{Construct, language};
use crate::model::{Model, Occurrence, Role, StepId, SymbolId, SymbolKind};
use crate::rules::{Context, rule};
use crate::{Diagnostic, links};

rule! {
    /// Finds a variable that is read where no path has set it.
    ///
    /// In GrADS an unset variable is its own name, and scripts use that for words, as in
    /// `if (model = eta)`. So there it is a warning only where no word can be meant: in arithmetic,
    /// beside `<` or `>`, as a numeric argument, as a condition, as the text of `subwrd` or `sublin`,
    /// or as a slip for a name that is set. A word that is printed, joined into a command or tested
    /// against a literal is a hint, and so is one that is a letter longer or shorter than a variable.
    ///
    /// Fix: It puts in the name that was probably meant. It is unsafe, and manual where the two
    /// names may be meant to differ.
    ///
    /// ```grads bad
    /// pull colour
    /// say 'drawing in 'colur
    /// ```
    ///
    /// ```grads good
    /// pull colour
    /// say 'drawing in 'colour
    /// ```
    READ_BEFORE_SET = "read-before-set", Warning, (with UndeclaredVariables), check
}

fn check(cx: &mut Context<'_>) {
    if language(cx.dialect).has(Construct::BareWords) {
        return;
    }
    let mut reads = unset_reads(cx);
    reads.dedup_by_key(|read| read.symbol);
    for read in reads {
        let is_set_later = cx.model.definition(read.symbol).is_some();
        let near = if is_set_later { None } else { cx.nearest_symbol(&cx.model[read.symbol]) };
        report_unset(cx, read, "", near);
    }
}

/// The reads that no path has set the variable for, one variable after another.
pub(crate) fn unset_reads<'a>(cx: &Context<'a>) -> Vec<&'a Occurrence> {
    let model = cx.model;
    let mut found = Vec::new();
    let mut search = Search::new(model);
    let is_flow_known = !cx.has_broken_structure();
    for (id, symbol) in
        model.symbols().filter(|(_, it)| it.kind == SymbolKind::Variable && !it.is_predefined)
    {
        let all = model.occurrences_of(id);
        let reads = all.clone().filter(|it| it.role == Role::Read && cx.flow.is_reached(it.step));
        if symbol.is_shared || all.clone().any(|it| it.role == Role::Define) {
            continue;
        }
        let first_set = all.clone().find(|it| it.role.sets());
        let early = match first_set {
            None => reads.collect(),
            Some(set) if is_flow_known && model.is_confined(id) => {
                search.early_reads(cx, id, set, reads).unwrap_or_default()
            }
            Some(_) => continue,
        };
        if !early.is_empty()
            && !cx.is_doubtful(&symbol.name)
            && !cx.is_known_global(&symbol.name)
            && !is_set_by_library(cx, id)
        {
            found.extend(early.into_iter().filter(|read| !model[read.step].is_damaged));
        }
    }
    found
}

fn is_set_by_library(cx: &Context<'_>, variable: SymbolId) -> bool {
    let symbol = &cx.model[variable];
    let sets_it = |exports: &links::Exports| {
        exports.has_loose_ends || exports.globals_set.contains(&symbol.name)
    };
    symbol.scope.is_none()
        && (links::exports(cx.db, cx.file).has_loose_ends
            || links::libraries(cx.db, cx.file).into_iter().any(sets_it))
}

/// `consequence` ends the message, and `near` is the name that may have been meant.
pub(crate) fn report_unset<'c>(
    cx: &'c mut Context<'_>,
    read: &Occurrence,
    consequence: &str,
    near: Option<&str>,
) -> &'c mut Diagnostic {
    let model = cx.model;
    let name = &model[read.symbol].name;
    let value = language(cx.dialect).unset_value.replace("{name}", name);
    let first_set = model.definition(read.symbol);
    let state = if first_set.is_some() { "not set yet" } else { "never set" };
    let message = format!("`{name}` is {state}, so {value}{consequence}");
    let diagnostic = cx.report(&READ_BEFORE_SET, read.range, message);
    match first_set {
        Some(set) => diagnostic.related(set.range, "it is set here"),
        None => diagnostic.suggest_own(name, near.filter(|_| !read.range.is_empty())),
    }
}

/// Follows edges from the places that set a variable.
struct Search {
    /// For each step, the last variable that was found set on arrival there.
    set_on_arrival: Vec<Option<SymbolId>>,
    /// Keeps the whole rule linear. Once it is spent, variables count as set.
    budget: usize,
}

impl Search {
    fn new(model: &Model) -> Self {
        Self {
            set_on_arrival: vec![None; model.steps.len()],
            budget: 100_000 + 32 * model.steps.len(),
        }
    }

    fn early_reads<'a>(
        &mut self,
        cx: &Context<'a>,
        variable: SymbolId,
        first_set: &Occurrence,
        reads: impl Iterator<Item = &'a Occurrence> + Clone,
    ) -> Option<Vec<&'a Occurrence>> {
        let model = cx.model;
        let flow = cx.flow;
        let follows_in_step = |read: &Occurrence| {
            let mut before =
                model.occurrences_in(read.step).iter().take_while(|it| !std::ptr::eq(*it, read));
            read.step >= first_set.step
                && before.by_ref().take(64).any(|it| it.symbol == variable && it.role.sets())
        };
        let open = reads.filter(|read| {
            !flow.plainly_leads(first_set.step, read.step) && !follows_in_step(read)
        });
        let furthest = open.clone().map(|read| flow.component(read.step)).min()?;
        let sets =
            model.occurrences_of(variable).filter(|it| it.role.sets() && flow.is_reached(it.step));
        let mut pending: Vec<StepId> = sets.map(|it| it.step).collect();
        while let Some(step) = pending.pop() {
            self.budget = self.budget.checked_sub(1)?;
            for &next in
                model.successors(step).iter().filter(|&&next| flow.component(next) >= furthest)
            {
                if self.set_on_arrival[next.index()].replace(variable) != Some(variable) {
                    pending.push(next);
                }
            }
        }
        Some(open.filter(|read| self.set_on_arrival[read.step.index()] != Some(variable)).collect())
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Grads;

    use super::READ_BEFORE_SET;
    use crate::testing::check_rule;

    #[test]
    fn a_set_counts_only_if_some_path_leads_from_it_to_the_read() {
        let script = "pull k\nif (k = 1)\n  a = 1\n  b = 1\nelse\n  say a + 1\nendif\nsay b\n\
                      while (k = 2)\n  say c\n  c = 1\n  pull k\nendwhile\n";
        check_rule(
            &READ_BEFORE_SET,
            Grads,
            script,
            expect![[r#"
            6: warning «a» `a` is not set yet, so it is the text 'a', where a number is needed
        "#]],
        );
    }

    #[test]
    fn a_bare_word_is_a_hint_unless_it_looks_like_a_slip() {
        check_rule(
            &READ_BEFORE_SET,
            Grads,
            "pull level\nsay levle\nsay summer\nsay level\n",
            expect![[r#"
            2: warning «levle» `levle` is never set, so it is the text 'levle'; did you mean `level`?
               Unsafe fix: ["say level"]
            3: hint «summer» `summer` is never set, so it is the text 'summer'
        "#]],
        );
    }

    #[test]
    fn a_misspelt_parameter_in_a_condition_is_a_slip() {
        let script = "\
function main(region)
  if (reigon = 'arctic'); say region; endif
";
        let expected = expect![[r#"
            2: warning «reigon» `reigon` is never set, so it is the text 'reigon'; did you mean `region`?
               Unsafe fix: ["  if (region = 'arctic'); say region; endif"]
        "#]];
        check_rule(&READ_BEFORE_SET, Grads, script, expected);
    }
}
