//! From a GrADS tree to instructions, with every variable resolved to a slot.

use std::rc::Rc;
use std::sync::Arc;

use kruffy_syntax::grads::MAX_NAME_LENGTH;
use kruffy_syntax::grads::ast::{self, Call, Expression, Statement, Structured};
use kruffy_syntax::tree::Node;
use kruffy_syntax::{Dialect, Encoding, Parse, SyntaxKind};

use super::Grads;
use super::code::{Binary, Compound, Function, Names, Op, Place};
use super::intrinsics::Intrinsic;
use super::value::Value;
use crate::{Entry, RuntimeError, ScriptFile, StatementId};

pub(super) struct Compiler<'a> {
    parse: &'a Parse,
    encoding: Encoding,
    globals: &'a mut Names,
    functions: &'a mut Names,
    first_id: StatementId,
    statements: Vec<crate::Statement>,
    pub(super) slots: Names,
    pub(super) ops: Vec<Op>,
    /// The start of each open loop, and its `break`s.
    loops: Vec<(usize, Vec<usize>)>,
}

impl Grads {
    /// The script's functions, the one that it starts with first. Only broken blocks keep it from
    /// starting: a broken expression is an error when it is reached.
    pub(super) fn compile(
        &mut self,
        file: Arc<ScriptFile>,
    ) -> Result<Rc<[Rc<Function>]>, RuntimeError> {
        if let Some(&known) =
            self.by_path.get(&file.path).filter(|&&it| self.program.scripts()[it].file == file)
        {
            return self.compiled[known].clone();
        }
        let parse = Dialect::Grads.parse(&file.source.text);
        let (root, mut compiler) = (parse.root(), self.compiler(&parse, file.source.encoding));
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
        let entries = functions
            .iter()
            .filter_map(|it| Some(Entry { name: it.name.clone(), statement: it.first? }))
            .collect();
        let statements = compiler.statements;
        self.by_path.insert(file.path.clone(), self.compiled.len());
        let script = self.program.add(file, statements, entries);
        let fault = parse.errors().iter().find(|error| error.breaks_structure);
        let fault = fault.map(|it| RuntimeError {
            message: it.message.clone(),
            script,
            range: it.range,
            notes: Vec::new(),
        });
        self.compiled.push_mut(fault.map_or(Ok(functions.into()), Err)).clone()
    }

    pub(super) fn compiler<'a>(&'a mut self, parse: &'a Parse, encoding: Encoding) -> Compiler<'a> {
        let (globals, functions) =
            (Rc::make_mut(&mut self.global_names), Rc::make_mut(&mut self.function_names));
        let (statements, slots, ops, loops) = Default::default();
        Compiler {
            parse,
            encoding,
            globals,
            functions,
            first_id: self.program.next_id(),
            statements,
            slots,
            ops,
            loops,
        }
    }
}

impl Compiler<'_> {
    fn function(
        &mut self,
        name: &str,
        header: Option<Node<'_>>,
        body: Option<Node<'_>>,
    ) -> Rc<Function> {
        for parameter in header
            .and_then(|it| it.node(SyntaxKind::Parameters))
            .into_iter()
            .flat_map(ast::expressions)
        {
            self.place(parameter);
        }
        let (parameters, before) = (self.slots.list.len(), self.statements.len());
        let predefined = ["rc", "result"].map(|name| self.slots.add(name));
        if let Some(header) = header.filter(|header| self.parse.error_in(header.range()).is_some())
        {
            self.begin(header, false);
        }
        self.block(body);
        self.ops.extend([Op::Push(Value::EMPTY), Op::Return]);
        let initial = (0..self.slots.list.len())
            .map(|slot| if predefined.contains(&slot) { Value::EMPTY } else { Value::Unset })
            .collect();
        let first =
            (before < self.statements.len()).then(|| StatementId(self.first_id.0 + before as u32));
        let (slots, ops) = (std::mem::take(&mut self.slots), std::mem::take(&mut self.ops));
        Rc::new(Function {
            name: name.into(),
            id: self.functions.add(name),
            parameters,
            slots,
            initial,
            first,
            ops,
        })
    }

    /// Says whether the statement is sound.
    fn begin(&mut self, node: Node<'_>, branches: bool) -> bool {
        self.ops.push(Op::Begin(StatementId(self.first_id.0 + self.statements.len() as u32)));
        self.statements.push(crate::Statement { range: node.range(), branches });
        self.parse
            .error_in(node.range())
            .map(|error| self.ops.push(Op::Fail(error.message.clone())))
            .is_none()
    }

    fn block(&mut self, block: Option<Node<'_>>) {
        for (statement, node) in block.into_iter().flat_map(ast::statements) {
            match statement {
                Statement::If(it) => {
                    let test = self.test(it);
                    self.block(it.body());
                    let skip = it.else_part().map(|_| self.jump());
                    self.ops[test] = Op::JumpUnless(self.ops.len());
                    self.block(it.else_part());
                    skip.inspect(|&skip| self.ops[skip] = Op::Jump(self.ops.len()));
                }
                Statement::While(it) => {
                    self.loops.push((self.ops.len(), Vec::new()));
                    let test = self.test(it);
                    self.block(it.body());
                    let (start, breaks) = self.loops.pop().unwrap_or_default();
                    self.ops.push(Op::Jump(start));
                    self.ops[test] = Op::JumpUnless(self.ops.len());
                    breaks.into_iter().for_each(|it| self.ops[it] = Op::Jump(self.ops.len()));
                }
                _ if self.begin(node, false) => self.simple(statement),
                _ => {}
            }
        }
    }

    /// Adds a jump whose target is not known yet, and gives its place.
    fn jump(&mut self) -> usize {
        self.ops.push(Op::Jump(0));
        self.ops.len() - 1
    }

    fn test(&mut self, statement: Structured<'_>) -> usize {
        if let Some(header) = statement.header().filter(|&header| self.begin(header, true)) {
            ast::expressions(header).for_each(|condition| self.expression(condition));
        }
        self.jump()
    }

    fn simple(&mut self, statement: Statement<'_>) {
        match statement {
            Statement::Assignment { target: Some(target), value: Some(value) } => {
                self.expression(value);
                let place = self.place(target);
                self.ops.push(Op::Store(place));
            }
            Statement::Command(text) => {
                self.expression(text);
                self.ops.push(Op::Effect("command", 1));
            }
            Statement::Keyword(keyword, value) => match (
                Dialect::Grads.table().command(keyword.text()).map_or("", |it| it.name),
                value,
            ) {
                ("pull", Some(target)) => {
                    let place = self.place(target);
                    self.ops.extend([Op::Effect("pull", 0), Op::Store(place)]);
                }
                ("continue", _) => self.ops.extend(self.loops.last().map(|it| Op::Jump(it.0))),
                ("break", _) => {
                    let jump = self.jump();
                    self.loops.last_mut().into_iter().for_each(|it| it.1.push(jump));
                }
                (name, _) => {
                    value.inspect(|&it| self.expression(it));
                    self.ops.extend(
                        (name == "return" && value.is_none()).then_some(Op::Push(Value::EMPTY)),
                    );
                    self.ops.push(if name == "return" {
                        Op::Return
                    } else {
                        Op::Effect(name, usize::from(value.is_some()))
                    });
                }
            },
            _ => {}
        }
    }

    pub(super) fn expression(&mut self, expression: Expression<'_>) {
        if let Some(text) = expression.constant() {
            return self.ops.push(Op::Push(Value::literal(&self.encoding.literal(&text))));
        }
        let op = match expression {
            Expression::Call(call) => self.call(call),
            Expression::Parenthesized(node) => {
                return ast::expressions(node).for_each(|inner| self.expression(inner));
            }
            Expression::Unary(node) => {
                ast::expressions(node).for_each(|inner| self.expression(inner));
                if node.token(SyntaxKind::Operator).is_some_and(|it| it.text() == "-") {
                    Op::Negate
                } else {
                    Op::Not
                }
            }
            Expression::Chain(node) if ast::is_join(node) => {
                Op::Join(ast::expressions(node).map(|part| self.expression(part)).count())
            }
            Expression::Chain(node) => {
                for (operator, operand) in ast::links(node) {
                    self.expression(operand);
                    let Some(operator) = operator.map(|it| Binary::named(it.text())) else {
                        continue;
                    };
                    let op = match self.ops.pop_if(|last| matches!(last, Op::Push(_))) {
                        Some(Op::Push(constant)) => Op::BinaryWith(operator, constant),
                        _ => Op::Binary(operator),
                    };
                    self.ops.push(op);
                }
                return;
            }
            _ => Op::Load(self.place(expression)),
        };
        self.ops.push(op);
    }

    fn call(&mut self, call: Call<'_>) -> Op {
        let arguments = call
            .arguments()
            .into_iter()
            .flat_map(ast::expressions)
            .map(|it| self.expression(it))
            .count();
        let name = call.name().map_or("", |it| it.text());
        match Dialect::Grads.table().function(name) {
            None => Op::Call { function: self.functions.add(name), arguments },
            Some(entry) if arguments < entry.fewest_operands() => {
                Op::Fail(entry.miscount(arguments).unwrap_or_default())
            }
            Some(entry) => Intrinsic::named(entry.name)
                .map_or(Op::Effect(entry.name, arguments), |it| Op::Intrinsic(it, arguments)),
        }
    }

    pub(super) fn place(&mut self, variable: Expression<'_>) -> Place {
        let Expression::Compound(node) = variable else {
            return self.named(if let Expression::Variable(name) = variable {
                name.text()
            } else {
                ""
            });
        };
        let parts = node.tokens().enumerate().map(|(index, it)| {
            (
                it.text().into(),
                (index > 0 && it.kind() == SyntaxKind::Name).then(|| self.named(it.text())),
            )
        });
        let parts: Vec<(Rc<str>, _)> = parts.collect();
        Place::Compound(Rc::new(Compound { is_global: parts[0].0.starts_with('_'), parts }))
    }

    fn named(&mut self, name: &str) -> Place {
        let name = &name[..name.len().min(MAX_NAME_LENGTH)];
        if name.starts_with('_') {
            Place::Global(self.globals.add(name))
        } else {
            Place::Local(self.slots.add(name))
        }
    }
}
