use crate::dialects::language;
use crate::model::{Model, Occurrence, Role, StepId, SymbolId, SymbolKind};
use crate::rules::{Context, rule};
use crate::{Severity, links};

rule! {
    /// Finds a variable that is read where no path has set it.
    ///
    /// In GrADS an unset variable is its own name, and scripts use that for constants. So there
    /// this is a hint, unless the name is used in arithmetic, or looks like a slip for one that is set.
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
    let model = cx.model;
    let mut search = Search::new(model);
    let is_flow_known = !cx.has_broken_structure();
    for (id, symbol) in
        model.symbols().filter(|(_, it)| it.kind == SymbolKind::Variable && !it.is_predefined)
    {
        let all = model.occurrences_of(id);
        let mut reads =
            all.clone().filter(|it| it.role == Role::Read && cx.flow.is_reached(it.step));
        if symbol.is_shared || all.clone().any(|it| it.role == Role::Define) {
            continue;
        }
        let first_set = all.clone().find(|it| it.role.sets());
        let early = match first_set {
            None => reads.next(),
            Some(set) if is_flow_known && model.is_confined(id) => {
                search.first_early_read(cx, id, set, reads)
            }
            Some(_) => None,
        };
        let Some(read) = early.filter(|read| !model[read.step].is_damaged) else { continue };
        if !cx.is_doubtful(&symbol.name)
            && !cx.is_known_global(&symbol.name)
            && !is_set_by_library(cx, id)
        {
            report(cx, read, first_set);
        }
    }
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

fn report(cx: &mut Context<'_>, read: &Occurrence, first_set: Option<&Occurrence>) {
    let model = cx.model;
    let text = cx.text;
    let language = language(cx.dialect);
    let symbol = &model[read.symbol];
    let name = &symbol.name;
    let value = language.unset_value.replace("{name}", name);
    let has_bare_words = language.unset_value.contains("{name}");
    if let Some(set) = first_set {
        let diagnostic =
            cx.report(&READ_BEFORE_SET, read.range, format!("`{name}` is not set yet, so {value}"));
        diagnostic.related(set.range, "it is set here");
        diagnostic.severity = if has_bare_words && !is_calculated(text, read) {
            Severity::Hint
        } else {
            diagnostic.severity
        };
        return;
    }
    let near = cx.nearest_symbol(symbol);
    let is_idiom = has_bare_words
        && !is_calculated(text, read)
        && !near.is_some_and(|near| is_slip(name, near));
    let diagnostic =
        cx.report(&READ_BEFORE_SET, read.range, format!("`{name}` is never set, so {value}"));
    diagnostic.suggest_own(name, near.filter(|_| !read.range.is_empty())).manual_if(is_idiom);
    diagnostic.severity = if is_idiom { Severity::Hint } else { diagnostic.severity };
}

/// Whether two names differ as a slip of the fingers does, and not as `lat1` and `lat2` or
/// `xmin` and `ymin` do: letters have changed places, or one is missing inside a long name.
fn is_slip(name: &str, other: &str) -> bool {
    let sorted = |name: &str| {
        let mut letters = name.as_bytes().to_vec();
        letters.sort_unstable();
        letters
    };
    let ends = |name: &str| (name.bytes().next(), name.bytes().last());
    let is_one_off =
        name.len().abs_diff(other.len()) == 1 && name.len() >= 5 && ends(name) == ends(other);
    name.len() >= 4
        && name.bytes().all(|it| it.is_ascii_lowercase())
        && (sorted(name) == sorted(other) || is_one_off)
}

/// A bare word cannot be meant next to an arithmetic operator.
fn is_calculated(text: &str, read: &Occurrence) -> bool {
    const SIGNS: [char; 4] = ['+', '-', '*', '/'];
    let before = &text[..read.range.start().into()];
    let after = &text[read.range.end().into()..];
    before.trim_end_matches(' ').ends_with(SIGNS)
        || after.trim_start_matches(' ').starts_with(SIGNS)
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

    fn first_early_read<'a>(
        &mut self,
        cx: &Context<'a>,
        variable: SymbolId,
        first_set: &Occurrence,
        reads: impl Iterator<Item = &'a Occurrence> + Clone,
    ) -> Option<&'a Occurrence> {
        let model = cx.model;
        let flow = cx.flow;
        let follows_in_step = |read: &Occurrence| {
            let mut before =
                model.occurrences_in(read.step).iter().take_while(|it| !std::ptr::eq(*it, read));
            read.step >= first_set.step
                && before.by_ref().take(64).any(|it| it.symbol == variable && it.role.sets())
        };
        let mut open = reads.filter(|read| {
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
        open.find(|read| self.set_on_arrival[read.step.index()] != Some(variable))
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
            6: warning «a» `a` is not set yet, so it is the text 'a'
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
