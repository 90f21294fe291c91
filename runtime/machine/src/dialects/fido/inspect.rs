//! Fido for the debugger. An expression is an operand, such as `&A` or `"&1 at &B"`. Fido has no
//! conditions of its own, so one is two operands around `=`, `<>`, `<`, `<=`, `>` or `>=`.

use kruffy_syntax::fido::{Register, ast};
use kruffy_syntax::{Dialect, Parse};

use super::lower::{self, Operation};
use super::waits::Activity;
use super::{Fido, registers};
use crate::inspect::{Assigned, as_in_script, comparison};
use crate::{Awaited, Frame, Inspect, Machine, Match, Scope, StatementId, Value, Variable};

const SHARED: [Register; 7] = [
    Register::Accumulator,
    Register::Baud,
    Register::Clock,
    Register::Error,
    Register::Recognizer,
    Register::Shift,
    Register::Trap,
];

impl Inspect for Fido {
    fn frames(&self) -> Vec<Frame> {
        let frames = self.frames.iter().rev().filter_map(|frame| {
            let path = &self.program.scripts()[frame.script].file.path;
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            Some(Frame { name, statement: self.statement_of(frame)? })
        });
        frames.collect()
    }

    fn depth(&self) -> usize {
        self.frames.len()
    }

    fn scopes(&self, frame: usize) -> Vec<Scope> {
        let Ok(frame) = self.index_of(frame) else { return Vec::new() };
        let registers = SHARED.into_iter().chain((0..8).map(Register::Local));
        let registers =
            registers.map(|it| Variable::named(it.name(), self.register_value(frame, it)));
        let stack = self.registers.stack.iter().enumerate().rev();
        let stack = stack
            .map(|(index, item)| Variable::named(format!("stack[{}]", index + 1), self.text(item)));
        vec![
            Scope { name: "Registers", variables: registers.collect() },
            Scope { name: "Stack", variables: stack.collect() },
            Scope { name: "Settings", variables: self.settings() },
            Scope { name: "Line", variables: vec![self.incoming.variable()] },
        ]
    }

    fn evaluate(&self, frame: usize, expression: &str) -> Result<Value, String> {
        let frame = self.index_of(frame)?;
        if let Some(register) = Register::from_name(expression.trim()) {
            return Ok(self.register_value(frame, register));
        }
        if let Some(index) = self.stack_index(expression) {
            return Ok(self.text(&self.registers.stack[index]));
        }
        Ok(self.text(&self.operands(frame, expression)?.join(&b' ')))
    }

    fn holds(&self, frame: usize, condition: &str) -> Result<bool, String> {
        let frame = self.index_of(frame)?;
        let value = |text: &str| Ok(self.operands(frame, text)?.join(&b' '));
        comparison(condition, value)
            .unwrap_or_else(|| value(condition).map(|it| !it.is_empty() && it != b"0"))
    }

    fn assign(&mut self, frame: usize, path: &str, value: Assigned<'_>) -> Result<(), String> {
        let frame = self.index_of(frame)?;
        let value = match value {
            Assigned::Expression(text) => self.operands(frame, text)?.join(&b' '),
            Assigned::Text(text) => as_in_script(text, self.encoding()),
        };
        match (Register::from_name(path), self.stack_index(path)) {
            (Some(register), _) => self.write(frame, register, &value),
            (_, Some(index)) => self.registers.stack[index] = registers::fit(&value),
            _ => return Err(format!("`{path}` is no register")),
        }
        self.idle.reset();
        Ok(())
    }

    fn execute(&mut self, frame: usize, text: &str) -> Result<bool, String> {
        let parse = Dialect::Fido.parse(text);
        let Some(syntax) = instruction(&parse)?.filter(|it| it.command().is_some()) else {
            return Ok(false);
        };
        let lowered = lower::instruction(syntax, self.encoding())?;
        use Operation::{Add, Pop, Push, Set, Sub, Throttle};
        if !matches!(lowered.operation, Set(_) | Pop(_) | Add | Sub | Push | Throttle) {
            return Err("only instructions that change registers can be run here".into());
        }
        self.idle.reset();
        self.perform(self.index_of(frame)?, &lowered).map(|_| true)
    }

    fn jump(&mut self, statement: StatementId) -> Result<(), String> {
        let script = self.frame().script;
        if self.program.script_of(statement) != script {
            return Err("that line is in another script".into());
        }
        let index = statement.index() - self.program.scripts()[script].first.index();
        (self.frame_mut().next, self.frame_mut().current) = (index, index);
        self.wait(Activity::Ready);
        Ok(())
    }

    fn owner(&self, frame: usize, path: &str) -> Option<usize> {
        matches!(Register::from_name(path), Some(Register::Local(_))).then_some(frame)
    }

    fn matches(&self) -> &[Match] {
        self.incoming.matches()
    }

    fn awaited(&self) -> Option<Awaited> {
        match &self.activity {
            Activity::Matching { awaited, until, .. } => Some(Awaited {
                statement: self.position()?,
                patterns: awaited.clone(),
                until: Some(self.before_trap(*until)),
            }),
            Activity::Over(_) | Activity::GivingUp => None,
            _ => self.polled(),
        }
    }
}

impl Fido {
    fn index_of(&self, frame: usize) -> Result<usize, String> {
        (self.frames.len() - 1).checked_sub(frame).ok_or_else(|| "there is no such frame".into())
    }

    fn stack_index(&self, path: &str) -> Option<usize> {
        let number: usize = path.strip_prefix("stack[")?.strip_suffix(']')?.parse().ok()?;
        number.checked_sub(1).filter(|&index| index < self.registers.stack.len())
    }

    fn text(&self, bytes: &[u8]) -> Value {
        Value::text(self.readable(bytes).into_bytes())
    }

    fn register_value(&self, frame: usize, register: Register) -> Value {
        let bytes = self.read(frame, register);
        match register {
            Register::Recognizer | Register::Shift | Register::Local(_) => self.text(&bytes),
            _ => Value::Plain(self.readable(&bytes)),
        }
    }

    fn operands(&self, frame: usize, text: &str) -> Result<Vec<Vec<u8>>, String> {
        let parse = Dialect::Fido.parse(&format!("MESSAGE {text}"));
        let operands = instruction(&parse)?.into_iter().flat_map(ast::Instruction::operands);
        Ok(operands.map(|it| self.expand(frame, &lower::template(it, self.encoding()))).collect())
    }

    fn settings(&self) -> Vec<Variable> {
        let trap = self.trap.map_or("none".into(), |trap| {
            let script = &self.program.scripts()[self.frames[trap.depth - 1].script];
            let entry =
                script.entries.iter().find(|entry| entry.statement == script.id(trap.target));
            entry.map_or("the end of the script".into(), |entry| entry.name.clone())
        });
        let file = self.file.as_ref();
        let file =
            file.map_or("none".into(), |it| format!("{}, {} records read", it.name, it.next));
        vec![
            Variable::shown("TRAP", Value::Plain(trap)),
            Variable::shown("THROTTLE", Value::plain(self.throttle.as_millis())),
            Variable::shown("CD-BIT", Value::plain(self.carrier_mask)),
            Variable::shown("open file", Value::Plain(file)),
        ]
    }
}

fn instruction(parse: &Parse) -> Result<Option<ast::Instruction<'_>>, String> {
    match parse.errors().first() {
        Some(error) => Err(error.message.clone()),
        None => Ok(parse.root().nodes().find_map(ast::Instruction::cast)),
    }
}
