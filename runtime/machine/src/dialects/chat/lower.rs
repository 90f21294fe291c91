//! From the tree to instructions. Each word of a pair is one, so that a debugger can stop between
//! the wait and the reply.

use std::sync::Arc;

use kruffy_syntax::Dialect;
use kruffy_syntax::chat::ast::{self, Word};
use kruffy_syntax::chat::{Keyword, attempts};

use crate::program::Outline;
use crate::{Program, RuntimeError, ScriptFile};

/// The words still have their escapes, as what `$NAME` stands for is not known before the run.
#[derive(Clone)]
pub(super) enum Instruction {
    /// Texts to wait for, and between them what to send after a timeout.
    Expect(Vec<Vec<u8>>),
    Send(Vec<u8>),
    Obey(Keyword, Vec<u8>),
    /// chat runs a script up to such a word.
    UnclosedQuote,
}

impl Instruction {
    pub(super) fn words(&self) -> &[Vec<u8>] {
        match self {
            Self::Expect(parts) => parts,
            Self::Send(word) | Self::Obey(_, word) => std::slice::from_ref(word),
            Self::UnclosedQuote => &[],
        }
    }
}

pub(super) fn script(file: Arc<ScriptFile>) -> (Program, Vec<Instruction>, Option<RuntimeError>) {
    let source = &file.source;
    let parse = Dialect::Chat.parse(&source.text);
    let bytes = |word: Word<'_>| source.encoding.literal(&source.text[word.content()]).into_owned();
    let mut program = Program::default();
    let mut outline = Outline::new(&program, None);
    let mut code = Vec::new();
    let mut add = |range, instruction: Instruction, words: &[Word<'_>]| {
        let is_broken = words.iter().any(|word| word.lacks_closing_quote());
        let instruction = if is_broken { Instruction::UnclosedQuote } else { instruction };
        outline.add_statement(range, instruction.words().len() > 1);
        code.push(instruction);
    };
    for ast::Statement { range, keyword, first, second } in ast::statements(parse.root()) {
        match (keyword, second) {
            (Some(keyword), Some(operand)) => {
                add(range, Instruction::Obey(keyword, bytes(operand)), &[first, operand]);
            }
            // A keyword that ends the script does nothing.
            (Some(_), None) => add(range, Instruction::Expect(Vec::new()), &[first]),
            (None, reply) => {
                let word = bytes(first);
                let parts = attempts(&word).into_iter().map(|part| word[part].to_vec());
                add(first.range(), Instruction::Expect(parts.collect()), &[first]);
                if let Some(reply) = reply {
                    add(reply.range(), Instruction::Send(bytes(reply)), &[reply]);
                }
            }
        }
    }
    // The parser gives up on a script of millions of words, which must then not run in part.
    if let Some(error) = parse.errors().iter().find(|error| error.breaks_structure) {
        outline.add_fault(error.range, error.message.clone());
    }
    let fault = program.add(Arc::clone(&file), outline).err();
    (program, code, fault)
}
