//! `vars` and its lines. GrADS reads these sign by sign, and not word by word.

use rustc_hash::FxHashSet;

use super::Reader;
use crate::dialects::grads_ctl::ast::{self, Entry};
use crate::dialects::grads_ctl::numbers::{integer, real};
use crate::dialects::grads_ctl::{FaultKind, Opener, Outcome, Variable};
use crate::tree::Node;
use crate::{SyntaxKind, TextRange, TextSize};

const MAX_NAME_LENGTH: usize = 15;
const MAX_UNITS: usize = 16;
const BLANKS: [char; 2] = [' ', '\t'];

impl<'a> Reader<'a> {
    pub(super) fn variables(&mut self, entry: Entry<'a>) {
        let variables: Vec<_> = entry.declarations().filter_map(|it| self.variable(it)).collect();
        if let Some(word) = self.require(entry, entry.operands().next(), "its count") {
            match integer(word.text()) {
                Some((count, _)) if count == variables.len() as i64 => {}
                Some(_) => self.miscount(word, variables.len(), "variable", Outcome::Refused),
                None => _ = self.refuse(word.range(), "expected the number of variables"),
            }
        }
        let mut seen = FxHashSet::default();
        for variable in &variables {
            self.check_name(variable, !seen.insert(&variable.name));
        }
        self.descriptor.variables = variables;
    }

    fn check_name(&mut self, variable: &Variable, is_repeated: bool) {
        let Variable { name, name_range, .. } = variable;
        let written = &self.text[*name_range];
        let stray = name.chars().find(|&it| !it.is_ascii_alphanumeric() && it != '_');
        let (outcome, message) = if !name.starts_with(|it: char| it.is_ascii_alphabetic()) {
            (Outcome::Refused, "a variable's name must start with a letter".to_owned())
        } else if is_repeated {
            (
                Outcome::Misread,
                format!("`{name}` is an earlier variable, so this one cannot be shown"),
            )
        } else if let Some(sign) = stray {
            (
                Outcome::Misread,
                format!("no expression can name this variable, because of its `{sign}`"),
            )
        } else if written.chars().count() > MAX_NAME_LENGTH {
            (
                Outcome::Misread,
                format!("GrADS cuts this name to `{name}`, and knows it only as that"),
            )
        } else if ["lat", "lon", "lev"].contains(&name.as_str()) {
            (
                Outcome::Tolerated,
                format!("in an expression `{name}` is the coordinate, not this variable"),
            )
        } else {
            return;
        };
        self.fault(FaultKind::VariableName, outcome, *name_range, message);
    }

    // T=>temp 17 t,z,y,x Air temperature
    fn variable(&mut self, line: Node<'a>) -> Option<Variable> {
        let mut words = ast::words(line);
        let first = words.next()?.range();
        let arrow =
            words.next().filter(|it| it.kind() == SyntaxKind::Operator).map(|it| it.range());
        let name_range = arrow.map_or(first, |arrow| {
            let name = words.next().map(|it| it.range()).filter(|it| it.start() == arrow.end());
            name.unwrap_or(TextRange::empty(arrow.end()))
        });
        let name = self.text[name_range].chars().take(MAX_NAME_LENGTH);
        let mut variable = Variable {
            name: name.map(|it| it.to_ascii_lowercase()).collect(),
            alias: arrow.map(|_| self.text[first].to_owned()),
            levels: None,
            units: Vec::new(),
            description: String::new(),
            name_range,
            range: line.range(),
        };
        // The blanks at the end count, and so does the CR of a Windows line end.
        let after = &self.text[name_range.end().into()..];
        let end = after.find(['\r', '\n']).unwrap_or(after.len());
        let fields = &after[..end + usize::from(after[end..].starts_with("\r\n"))];
        if !fields.trim().is_empty() {
            self.check_space_after(name_range, Outcome::Misread);
        }
        let outcome = read_fields(fields, &mut variable);
        if let (Err(problem), Opener::Open) = (outcome, self.descriptor.opener) {
            self.refuse(line.range(), problem);
        } else if fields.trim_start().starts_with('-') {
            let range = TextRange::at(name_range.end(), TextSize::of(fields.trim_end()));
            self.misread(name_range.cover(range), "with fewer than 0 levels, GrADS reads no value");
        }
        Some(variable)
    }
}

/// Reads what follows a variable's name, or says what GrADS has against it.
fn read_fields(fields: &str, variable: &mut Variable) -> Result<(), &'static str> {
    const NO_LEVELS: &str = "expected the number of levels after the name, or 0 for a surface";
    let (levels, rest) = integer(fields.trim_start_matches(BLANKS)).ok_or(NO_LEVELS)?;
    variable.levels = usize::try_from(levels).ok();
    let mut rest = after_grib_codes(rest).ok_or("expected a number after the comma")?;
    if let Some((_, after)) = rest.trim_start_matches(' ').strip_prefix(['a', 'A']).and_then(real) {
        rest = after_grib_codes(after).ok_or("expected a number after the comma")?;
    }
    loop {
        rest = rest.trim_start_matches(' ');
        let after = after_unit(rest).ok_or(
            "expected a units code after the levels: `99`, GRIB codes, or dimensions such as `t,y,x`",
        )?;
        variable.units.push(rest[..rest.len() - after.len()].to_ascii_lowercase());
        if variable.units.len() > MAX_UNITS {
            return Err("the units code has too many parts");
        }
        rest = after.trim_start_matches(' ');
        match rest.strip_prefix(',') {
            Some(more) => rest = more,
            None => break,
        }
    }
    variable.description = rest.trim().to_owned();
    if rest.is_empty() { Err("GrADS needs a description after the units code") } else { Ok(()) }
}

/// Passes numbers that each follow a comma. Some may be left out, but not the last.
fn after_grib_codes(mut text: &str) -> Option<&str> {
    while text.trim_start_matches(' ').starts_with(',') {
        text = real(text.trim_start_matches([',', ' ']))?.1;
    }
    Some(text)
}

fn after_unit(text: &str) -> Option<&str> {
    let dimension = text.strip_prefix(|it: char| "xyzte".contains(it.to_ascii_lowercase()));
    let dimension = dimension.filter(|rest| rest.is_empty() || rest.starts_with([',', ' ']));
    // A tab may stand before a number, but not before a letter.
    dimension.or_else(|| Some(real(text.trim_start_matches(BLANKS))?.1))
}
