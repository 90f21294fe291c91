//! The names of parameters: signature help and inlay hints.

use std::ops::Range;

use kruffy_syntax::commands::OperandKind;
use kruffy_syntax::{TextRange, TextSize};

use super::Site;
use crate::model::{ArgumentValue, Callee, Invocation};
use crate::{Analysis, File, db};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    pub label: String,
    /// Byte ranges of the label.
    pub parameters: Vec<Range<usize>>,
    pub active: usize,
    pub doc: String,
}

/// What stands before, between and after the parameters.
pub(crate) struct Punctuation(
    pub(crate) &'static str,
    pub(crate) &'static str,
    pub(crate) &'static str,
);

pub(crate) const CALL: Punctuation = Punctuation("(", ", ", ")");

impl Signature {
    /// `None` if there is no parameter. The last one stands for any further arguments.
    pub(crate) fn new(
        name: &str,
        names: &[String],
        Punctuation(opening, separator, closing): Punctuation,
        index: usize,
        doc: &str,
    ) -> Option<Self> {
        let active = index.min(names.len().checked_sub(1)?);
        let (mut label, mut parameters) = (format!("{name}{opening}"), Vec::new());
        for name in names {
            label += if parameters.is_empty() { "" } else { separator };
            parameters.push(label.len()..label.len() + name.len());
            label += name;
        }
        Some(Self { label: label + closing, parameters, active, doc: doc.to_owned() })
    }
}

impl Analysis {
    pub fn signature(&self, file: File, offset: TextSize) -> Option<Signature> {
        let site = Site::new(self, file, offset);
        (site.support.signature)(&site).or_else(|| {
            let (invocation, index) = site.invocation()?;
            let command = invocation.command();
            let punctuation =
                match command.is_some_and(|it| site.dialect.table().commands.contains(it)) {
                    true => Punctuation(" ", site.support.separator, ""),
                    false => CALL,
                };
            let names = self.parameter_names(file, invocation);
            let doc = command.map_or("", |command| command.doc);
            Signature::new(&site.text[invocation.name], &names, punctuation, index, doc)
        })
    }

    /// The names of the parameters that literals are given for, where there are several. The name
    /// of a label or script speaks for itself.
    pub fn inlay_hints(&self, file: File, range: TextRange) -> Vec<(TextSize, String)> {
        let model = db::model(&self.db, file);
        let mut hints = Vec::new();
        for invocation in model.invocations.iter().filter(|it| it.range.intersect(range).is_some())
        {
            let arguments @ [_, _, ..] = model.arguments(invocation) else { continue };
            for (index, (argument, name)) in
                arguments.iter().zip(self.parameter_names(file, invocation)).enumerate()
            {
                let kind = invocation.command().and_then(|it| it.operand(index)).map(|it| it.kind);
                let is_name = matches!(kind, Some(OperandKind::Label | OperandKind::Script));
                if matches!(argument.value, ArgumentValue::Constant(_))
                    && !is_name
                    && !name.contains('…')
                {
                    hints.push((
                        argument.range.start(),
                        format!("{}:", name.trim_matches(['[', ']'])),
                    ));
                }
            }
        }
        hints.sort();
        hints
    }

    fn parameter_names(&self, file: File, invocation: &Invocation) -> Vec<String> {
        match invocation.callee {
            Callee::Builtin(command) => command.operands.iter().map(ToString::to_string).collect(),
            Callee::UnknownCommand => Vec::new(),
            Callee::Function(function) => {
                let Some((file, symbol)) = self.home(file, function) else { return Vec::new() };
                let model = db::model(&self.db, file);
                let routine = model.definition(symbol).map(|it| &model[model[it.step].routine]);
                let parameters = routine.iter().flat_map(|it| &it.parameters);
                parameters.map(|&it| model[it].name.to_string()).collect()
            }
        }
    }
}
