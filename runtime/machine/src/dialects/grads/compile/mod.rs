//! From a GrADS tree to instructions, with every variable resolved to a slot.

mod expressions;
mod unread;

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use kruffy_syntax::grads::ast::{self, Expression, Statement, Structured};
use kruffy_syntax::tree::Node;
use kruffy_syntax::{Dialect, Encoding, Parse, SyntaxKind};

use super::Grads;
use super::code::{COMMAND, Function, Names, Op, Operand, Place, Register};
use super::value::Value;
use crate::program::Outline;
use crate::{RuntimeError, ScriptFile};

pub(super) struct Compiler<'a> {
    parse: &'a Parse,
    encoding: Encoding,
    globals: &'a mut Names,
    functions: &'a mut Names,
    outline: Outline,
    slots: Names,
    ops: Vec<Op>,
    constants: Vec<Value>,
    /// The first register that holds nothing, and the most that have been in use.
    free: Register,
    registers: Register,
    /// The start of each open loop, and its `break`s.
    loops: Vec<(usize, Vec<usize>)>,
}

impl Grads {
    /// Where the script's functions are among all, the one that it starts with first. Only broken blocks keep it from
    /// starting: a broken expression is an error when it is reached.
    pub(super) fn compile(&mut self, file: Arc<ScriptFile>) -> Result<Range<usize>, RuntimeError> {
        if let Some(&known) =
            self.by_path.get(&file.path).filter(|&&it| self.program.scripts()[it].file == file)
        {
            return self.compiled[known].clone();
        }
        let parse = Dialect::Grads.parse(&file.source.text);
        let root = parse.root();
        let mut compiler = self.compiler(&parse, file.source.encoding);
        let mut functions = Vec::new();
        if root.nodes().next().and_then(ast::Function::cast).is_none() {
            functions.push(compiler.function(
                &file.path.file_name().unwrap_or_default().to_string_lossy(),
                None,
                Some(root),
            ));
        }
        for function in root.nodes().filter_map(ast::Function::cast) {
            functions.push(compiler.function(
                function.name().map_or("", |it| it.text()),
                function.header(),
                function.body(),
            ));
        }
        let outline = compiler.outline;
        self.by_path.insert(file.path.clone(), self.compiled.len());
        let outcome = self.program.add(file, outline);
        let known = self.functions.len();
        Rc::make_mut(&mut self.functions).extend(functions.into_iter().map(Rc::new));
        self.compiled.push_mut(outcome.map(|()| known..self.functions.len())).clone()
    }

    pub(super) fn compiler<'a>(&'a mut self, parse: &'a Parse, encoding: Encoding) -> Compiler<'a> {
        let globals = Rc::make_mut(&mut self.global_names);
        let functions = Rc::make_mut(&mut self.function_names);
        Compiler {
            parse,
            encoding,
            globals,
            functions,
            outline: Outline::new(
                &self.program,
                parse.errors().iter().find(|it| it.breaks_structure),
            ),
            slots: Names::default(),
            ops: Vec::new(),
            constants: Vec::new(),
            free: 0,
            registers: 0,
            loops: Vec::new(),
        }
    }
}

impl Compiler<'_> {
    fn function(
        &mut self,
        name: &str,
        header: Option<Node<'_>>,
        body: Option<Node<'_>>,
    ) -> Function {
        let parameters = header.and_then(|it| it.node(SyntaxKind::Parameters));
        for parameter in parameters.into_iter().flat_map(ast::expressions) {
            self.place(parameter);
        }
        let parameters = self.slots.list.len();
        let first = self.outline.next_id();
        let function = self.assemble(|compiler| {
            if let Some(header) = header.filter(|it| compiler.parse.error_in(it.range()).is_some())
            {
                compiler.begin(header, false);
            }
            compiler.block(body);
            compiler.constant(Value::EMPTY)
        });
        if first < self.outline.next_id() {
            self.outline.add_entry(name, first);
        }
        Function { name: name.into(), id: self.functions.add(name), parameters, ..function }
    }

    /// A function that gives `value`, and has the slots of another and those that `target` needs.
    pub(super) fn trial(
        mut self,
        slots: &Names,
        target: Expression<'_>,
        value: Expression<'_>,
    ) -> (Place, Function) {
        self.slots = slots.clone();
        (self.place(target), self.assemble(|compiler| compiler.operand(value)))
    }

    /// Makes a function with no name, which returns what `body` gives.
    fn assemble(&mut self, body: impl Fn(&mut Self) -> Operand) -> Function {
        let predefined = ["rc", "result"].map(|name| self.slots.add(name));
        let before = self.outline.statements.len();
        // Interim values stand above the slots, which only a first pass can count.
        loop {
            let known = self.slots.list.len();
            self.outline.statements.truncate(before);
            self.ops.clear();
            self.constants.clear();
            self.free = known as Register;
            self.registers = self.free;
            let result = body(self);
            self.ops.push(Op::Return(result));
            if self.slots.list.len() == known {
                break;
            }
        }
        unread::mark_unread_commands(&mut self.ops, predefined);
        let initial = self.slots.list.iter().enumerate();
        let initial =
            initial.map(
                |(slot, name)| {
                    if predefined.contains(&slot) { Value::EMPTY } else { Value::unset(name) }
                },
            );
        Function {
            name: String::new(),
            id: 0,
            parameters: 0,
            initial: initial.collect(),
            registers: self.registers as usize,
            slots: std::mem::take(&mut self.slots),
            constants: std::mem::take(&mut self.constants),
            ops: std::mem::take(&mut self.ops),
        }
    }

    /// Says whether the statement is sound.
    fn begin(&mut self, node: Node<'_>, branches: bool) -> bool {
        self.ops.push(Op::Begin(self.outline.add_statement(node.range(), branches)));
        let error = self.parse.error_in(node.range());
        error.map(|error| self.ops.push(Op::Fail(error.message.as_str().into()))).is_none()
    }

    fn block(&mut self, block: Option<Node<'_>>) {
        let free = self.free;
        for (statement, node) in block.into_iter().flat_map(ast::statements) {
            match statement {
                Statement::If(it) => {
                    let test = self.test(it);
                    self.block(it.body());
                    let skip = it.else_part().map(|_| self.jump());
                    self.land(test);
                    self.block(it.else_part());
                    skip.inspect(|&skip| self.land(skip));
                }
                Statement::While(it) => {
                    self.loops.push((self.ops.len(), Vec::new()));
                    let test = self.test(it);
                    self.block(it.body());
                    let (start, breaks) = self.loops.pop().unwrap_or_default();
                    self.ops.push(Op::Jump(start as u32));
                    breaks.into_iter().chain([test]).for_each(|jump| self.land(jump));
                }
                _ if self.begin(node, false) => self.simple(statement),
                _ => {}
            }
            self.free = free;
        }
    }

    /// Adds a jump whose target is not known yet, and gives its place.
    fn jump(&mut self) -> usize {
        self.ops.push(Op::Jump(0));
        self.ops.len() - 1
    }

    /// Makes a jump lead to the next instruction that is added.
    fn land(&mut self, jump: usize) {
        let here = self.ops.len() as u32;
        if let Op::Jump(target) | Op::JumpUnless(_, target) | Op::JumpUnlessCompared(.., target) =
            &mut self.ops[jump]
        {
            *target = here;
        }
    }

    /// Like [`Self::jump`], for when the condition does not hold.
    fn test(&mut self, statement: Structured<'_>) -> usize {
        let header = statement.header().filter(|&header| self.begin(header, true));
        let Some(condition) = header.and_then(|it| ast::expressions(it).next()) else {
            return self.jump();
        };
        let free = self.free;
        let condition = self.operand(condition);
        self.free = free;
        let jump = match self.ops.pop_if(|last| matches!(last, Op::Compare(..))) {
            Some(Op::Compare(_, comparison, left, right)) => {
                Op::JumpUnlessCompared(comparison, left, right, 0)
            }
            _ => Op::JumpUnless(condition, 0),
        };
        self.ops.push(jump);
        self.ops.len() - 1
    }

    fn simple(&mut self, statement: Statement<'_>) {
        match statement {
            Statement::Assignment { target: Some(target), value: Some(value) } => {
                match self.place(target) {
                    Place::Local(slot) => self.compute(value, slot as Register),
                    place => {
                        let value = self.operand(value);
                        self.ops.push(Op::Store(place, value));
                    }
                }
            }
            Statement::Command(text) => _ = self.effect(COMMAND, Some(text)),
            Statement::Keyword(keyword, value) => {
                let name = Dialect::Grads.table().command(keyword.text()).map_or("", |it| it.name);
                self.keyword(name, value);
            }
            _ => {}
        }
    }

    fn keyword(&mut self, name: &'static str, value: Option<Expression<'_>>) {
        match (name, value) {
            ("pull", Some(target)) => {
                let place = self.place(target);
                let line = self.effect(name, None);
                self.ops.push(Op::Store(place, Operand::Register(line)));
            }
            ("continue", _) => self.ops.extend(self.loops.last().map(|it| Op::Jump(it.0 as u32))),
            ("break", _) => {
                let jump = self.jump();
                self.loops.last_mut().into_iter().for_each(|it| it.1.push(jump));
            }
            ("return", _) => {
                let result = match value {
                    Some(value) => self.operand(value),
                    None => self.constant(Value::EMPTY),
                };
                self.ops.push(Op::Return(result));
            }
            _ => _ = self.effect(name, value),
        }
    }

    /// Gives the register of the result.
    fn effect(&mut self, name: &'static str, argument: Option<Expression<'_>>) -> Register {
        let (first, arguments) = self.in_a_row(argument);
        self.ops.push(Op::Effect { name, first, arguments });
        first
    }
}
