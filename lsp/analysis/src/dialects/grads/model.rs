//! GrADS's variables, functions, links and flow of control.

use kruffy_syntax::commands::ValueType;
use kruffy_syntax::grads::ast::{self, Call, Expression, Statement, Structured};
use kruffy_syntax::grads::program;
use kruffy_syntax::tree::{Node, Token};
use kruffy_syntax::{Dialect, SyntaxKind, TextRange, TextSize};

use crate::model::{
    Argument, ArgumentValue, Builder, Callee, Link, Role, StepId, SymbolId, SymbolKind,
};

pub(super) fn build<'a>(root: Node<'a>, builder: &mut Builder<'a>) {
    let is_library = builder.path.extension().is_some_and(|it| it.eq_ignore_ascii_case("gsf"));
    builder.model().is_library = is_library;
    let mut loads_libraries = is_library;
    builder.routines(root, |builder, function, block| {
        let parameters = function.and_then(|it| it.header()?.node(SyntaxKind::Parameters));
        let mut script = Script {
            builder,
            loops: Vec::new(),
            is_library,
            loads_libraries: &mut loads_libraries,
        };
        for parameter in parameters.into_iter().flat_map(ast::expressions) {
            let id = script.access(parameter, Role::Define);
            script.builder.current_routine().parameters.extend(id);
        }
        script.statements(Some(block));
    });
    if loads_libraries {
        link_libraries(builder);
    }
}

/// Links each call of a function that the file lacks to its `.gsf` file.
fn link_libraries(builder: &mut Builder<'_>) {
    let model = builder.model();
    let mut is_defined = vec![false; model.symbols.len()];
    model
        .routines
        .iter()
        .filter_map(|routine| routine.symbol)
        .for_each(|id| is_defined[id.index()] = true);
    for call in model
        .occurrences
        .iter()
        .filter(|it| it.role == Role::Call && !is_defined[it.symbol.index()])
    {
        let symbol = &mut model.symbols[call.symbol.index()];
        let lower = symbol.name.to_ascii_lowercase();
        // It may be on GASCRP, unless the name shows what was meant.
        symbol.is_shared = lower != "elseif" && Dialect::Grads.table().function(&lower).is_none();
        let file_names = vec![[&symbol.name, ".gsf"].concat().into()];
        model.links.push(Link {
            range: call.range,
            file_names,
            any_case: false,
            function: Some(call.symbol),
        });
    }
}

/// Whether it is a call that may be made for its effect. The value of such a call must be stored,
/// wanted or not, since it would otherwise go to GrADS as a command.
fn has_effect(value: Expression<'_>) -> bool {
    let Expression::Call(call) = value else { return false };
    call.name().is_some_and(|name| match name.text() {
        "subwrd" | "sublin" | "substr" | "strlen" | "wrdpos" | "valnum" => false,
        name => !name.starts_with("math_"),
    })
}

struct Script<'a, 'b> {
    builder: &'b mut Builder<'a>,
    /// The condition of each open loop, and its `break`s.
    loops: Vec<(StepId, Vec<StepId>)>,
    is_library: bool,
    loads_libraries: &'b mut bool,
}

impl<'a> Script<'a, '_> {
    fn statements(&mut self, block: Option<Node<'a>>) {
        let Some(block) = block else { return };
        for (statement, node) in ast::statements(block) {
            if !matches!(statement, Statement::If(_) | Statement::While(_)) {
                self.builder.step(node.range());
            }
            match statement {
                Statement::Assignment { target, value } => {
                    value.map(|it| self.expression(it));
                    let role =
                        if value.is_some_and(has_effect) { Role::MayWrite } else { Role::Write };
                    target.and_then(|it| self.access(it, role));
                    value.and_then(Expression::constant).inspect(|it| self.builder.constant(it));
                }
                Statement::Command(text) => self.command(text),
                Statement::Keyword(keyword, value) => self.keyword(keyword, value),
                Statement::If(it) => {
                    let (test, _) = self.test(it, node);
                    self.statements(it.body());
                    let ends = self.builder.take_ends();
                    self.builder.add_ends([test]);
                    self.statements(it.else_part());
                    self.builder.add_ends(ends);
                }
                Statement::While(it) => {
                    let (test, is_always_true) = self.test(it, node);
                    self.loops.push((test, Vec::new()));
                    self.statements(it.body());
                    self.builder.loop_back(test);
                    self.builder.add_ends(self.loops.pop().into_iter().flat_map(|it| it.1));
                    self.builder.add_ends((!is_always_true).then_some(test));
                }
                Statement::Broken => {}
            }
        }
    }

    /// The step of a condition, and whether that is a constant that holds.
    fn test(&mut self, statement: Structured<'a>, node: Node<'a>) -> (StepId, bool) {
        let header = statement.header().unwrap_or(node);
        let step = self.builder.step(header.range());
        let condition = ast::expressions(header).next();
        condition.map(|it| self.expression(it));
        (step, condition.and_then(Expression::constant).is_some_and(|it| it != "0"))
    }

    fn keyword(&mut self, keyword: Token<'a>, value: Option<Expression<'a>>) {
        let is = |word: &str| keyword.text().eq_ignore_ascii_case(word);
        if is("pull") {
            // Often it only waits for Enter, and nobody wants the value.
            value.and_then(|it| self.access(it, Role::MayWrite));
            return;
        }
        value.map(|it| self.expression(it));
        match self.loops.last_mut() {
            _ if is("return") || is("exit") => self.builder.leave(),
            Some((_, breaks)) if is("break") => breaks.extend(self.builder.take_ends()),
            Some((test, _)) if is("continue") => self.builder.loop_back(*test),
            _ => {}
        }
    }

    fn command(&mut self, text: Expression<'a>) {
        self.expression(text);
        let first = if let Expression::Chain(chain) = text {
            ast::expressions(chain).next()
        } else {
            Some(text)
        };
        let Some(Expression::String(literal)) = first else { return };
        let is_whole = matches!(text, Expression::String(_));
        let inside = ast::inside_quotes(literal.text());
        let mut words = program::split_at_spaces(inside).filter(|word| !word.is_empty());
        let script = match words.next() {
            Some(word) if word.eq_ignore_ascii_case("quit") => return self.builder.leave(),
            Some(word) if word.eq_ignore_ascii_case("run") => words.next(),
            word => word.filter(|word| !word.starts_with('!') && program::command(word).is_none()),
        };
        let Some(script) = script else { return };
        let start = script.as_ptr().addr() - inside.as_ptr().addr();
        if is_whole || start + script.len() < inside.len() {
            let range = TextRange::at(
                literal.range().start() + TextSize::new(start as u32 + 1),
                TextSize::of(script),
            );
            let file_names = vec![script.into(), [script, ".gs"].concat().into()];
            self.builder.link(Link { range, file_names, any_case: false, function: None });
        }
    }

    fn expression(&mut self, expression: Expression<'a>) -> Option<SymbolId> {
        match expression {
            Expression::String(_) | Expression::Number(_) => {}
            Expression::Variable(_) => return self.access(expression, Role::Read),
            Expression::Compound(_) => _ = self.access(expression, Role::Read),
            Expression::Call(call) => self.call(call),
            Expression::Unary(node) | Expression::Parenthesized(node) | Expression::Chain(node) => {
                ast::expressions(node).for_each(|inner| _ = self.expression(inner));
            }
        }
        None
    }

    /// All members of a compound variable count as the one name before the first dot.
    fn access(&mut self, variable: Expression<'a>, role: Role) -> Option<SymbolId> {
        let (name, role) = match variable {
            Expression::Variable(name) => (name, role),
            Expression::Compound(node) => {
                let mut names = node.tokens().filter(|token| token.kind() == SyntaxKind::Name);
                let stem = names.next()?;
                names.for_each(|index| _ = self.name(index, Role::ReadIfSet));
                (stem, if role == Role::Write { Role::MayWrite } else { role })
            }
            _ => return None,
        };
        Some(self.name(name, role))
    }

    fn name(&mut self, name: Token<'a>, role: Role) -> SymbolId {
        let is_global = name.text().starts_with('_');
        let id = if is_global {
            self.builder.global(SymbolKind::Variable, name.text())
        } else {
            self.builder.local(name.text())
        };
        let is_predefined = matches!(name.text(), "rc" | "result");
        let symbol = self.builder.symbol(id);
        (symbol.is_predefined, symbol.is_shared) =
            (is_predefined, is_predefined || (is_global && self.is_library));
        self.builder.occurrence(id, name.range(), role);
        id
    }

    fn call(&mut self, call: Call<'a>) {
        let argument = |expression: Expression<'a>| {
            let variable = self.expression(expression).map(ArgumentValue::Variable);
            let value = variable
                .or_else(|| expression.constant().map(|it| ArgumentValue::Constant(it.into())));
            Argument {
                range: expression.range(),
                value: value.unwrap_or(ArgumentValue::Computed(ValueType::Any)),
            }
        };
        let arguments: Vec<_> = call
            .arguments()
            .map_or(Vec::new(), |list| ast::expressions(list).map(argument).collect());
        let Some(name) = call.name() else { return };
        *self.loads_libraries |= name.text() == "gsfallow";
        if let ("gsfpath", [Argument { value: ArgumentValue::Constant(folders), .. }]) =
            (name.text(), &arguments[..])
        {
            self.builder
                .model()
                .search_paths
                .extend(folders.split([' ', ':', ';', ',']).map(str::to_owned));
        }
        let callee =
            Dialect::Grads.table().function(name.text()).map(Callee::Builtin).unwrap_or_else(
                || {
                    let id = self.builder.global(SymbolKind::Function, name.text());
                    self.builder.occurrence(id, name.range(), Role::Call);
                    Callee::Function(id)
                },
            );
        self.builder.invocation(callee, name.range(), call.syntax().range(), arguments);
    }
}
