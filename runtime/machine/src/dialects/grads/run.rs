//! The loop that runs instructions.

use std::rc::Rc;

use super::code::{Function, Op, Operand, Register};
use super::intrinsics::Fault;
use super::operators::Arithmetic;
use super::value::Value;
use super::{Frame, Grads};
use crate::Meter;
use crate::limits::{MAX_CALL_DEPTH, MAX_VALUE_SIZE, charge, check_size};

/// Why the loop has stopped.
pub(super) enum Exit {
    Halted,
    /// The outermost function of the running script has given this.
    Returned(Value),
    Effect {
        name: &'static str,
        arguments: Vec<Value>,
        result: usize,
    },
    /// The call will be made again once the function of this name has been looked for.
    Unknown(usize),
}

/// What operands stand for.
struct Registers<'a> {
    own: &'a mut [Value],
    constants: &'a [Value],
}

impl Registers<'_> {
    #[inline(always)]
    fn get(&self, operand: Operand) -> &Value {
        match operand {
            Operand::Register(register) => &self.own[register as usize],
            Operand::Constant(index) => &self.constants[index as usize],
        }
    }

    #[inline(always)]
    fn calculate(
        &mut self,
        to: Register,
        operator: Arithmetic,
        left: Operand,
        right: Operand,
    ) -> Result<(), Fault> {
        let number = operator.apply(self.get(left), self.get(right))?;
        self.own[to as usize].set_number(number);
        Ok(())
    }

    /// A number takes a way of its own, as moving a whole value that was just written is slow.
    #[inline(always)]
    fn copy(&mut self, to: Register, from: Operand) {
        match *self.get(from) {
            Value::Number(number) => self.own[to as usize].set(Value::Number(number)),
            ref other => self.own[to as usize] = other.read(),
        }
    }

    #[inline(never)]
    fn join(&mut self, to: Register, parts: &[Operand], room: &mut Vec<u8>) -> Result<(), Fault> {
        // Adding to a variable does not copy what it holds.
        let appends = parts.first() == Some(&Operand::Register(to))
            && self.own[to as usize].own_text().is_some();
        let kept = if appends { self.get(parts[0]).stored().map_or(0, <[u8]>::len) } else { 0 };
        room.clear();
        for &part in &parts[usize::from(appends)..] {
            let part = self.get(part);
            if let Value::Long(text) = part {
                check_size(kept + room.len() + text.len(), MAX_VALUE_SIZE)?;
            }
            part.append_to(room);
        }
        check_size(kept + room.len(), MAX_VALUE_SIZE)?;
        charge(room.len())?;
        let value = &mut self.own[to as usize];
        match value.own_text().filter(|_| appends) {
            Some(text) => text.extend_from_slice(room),
            None => value.set_text(room),
        }
        Ok(())
    }
}

impl Grads {
    pub(super) fn interpret(&mut self, meter: &mut Meter) -> Result<Exit, Fault> {
        let functions = Rc::clone(&self.functions);
        'frames: loop {
            let top = self.frames.len() - 1;
            let Frame { function, mut next, base, .. } = self.frames[top];
            let ops = &functions[function].ops[..];
            let constants = &functions[function].constants[..];
            let mut registers = Registers { own: &mut self.stack[base..], constants };
            let frame = &mut self.frames[top];
            loop {
                // A test costs less than a turn of the dispatch below.
                let mut op = &ops[next];
                if let Op::Begin(statement) = *op {
                    frame.statement = Some(statement);
                    if meter.halts_at(statement) {
                        frame.next = next;
                        return Ok(Exit::Halted);
                    }
                    next += 1;
                    op = &ops[next];
                }
                next += 1;
                let mut branch = |holds: bool, target: u32, meter: &mut Meter| {
                    frame.statement.inspect(|&statement| meter.branch(statement, holds));
                    if !holds {
                        next = target as usize;
                    }
                };
                match *op {
                    Op::Begin(_) => next -= 1,
                    Op::Copy(to, from) => registers.copy(to, from),
                    Op::Add(to, left, right) => {
                        registers.calculate(to, Arithmetic::Add, left, right)?
                    }
                    Op::Subtract(to, left, right) => {
                        registers.calculate(to, Arithmetic::Subtract, left, right)?
                    }
                    Op::Calculate(to, operator, left, right) => {
                        registers.calculate(to, operator, left, right)?
                    }
                    Op::Compare(to, comparison, left, right) => {
                        let holds = comparison.holds(registers.get(left), registers.get(right));
                        registers.own[to as usize].set(Value::truth(holds));
                    }
                    Op::Join(to, ref parts) => registers.join(to, parts, &mut self.room)?,
                    Op::Intrinsic(to, intrinsic, [first, second, third]) => {
                        let arguments =
                            [registers.get(first), registers.get(second), registers.get(third)];
                        match intrinsic.apply(arguments, &mut self.room)? {
                            Some(number) => registers.own[to as usize].set_number(number),
                            None => {
                                charge(self.room.len())?;
                                registers.own[to as usize].set_text(&mut self.room);
                            }
                        }
                    }
                    Op::Load(to, ref place) => {
                        let value =
                            self.script.load(frame, registers.own, place, &mut self.room)?;
                        registers.own[to as usize].set(value);
                    }
                    Op::Store(ref place, from) => {
                        charge(2 * size_of::<Value>())?;
                        let value = registers.get(from).read();
                        self.script.store(frame, registers.own, place, value, &mut self.room)?;
                    }
                    Op::Jump(target) => next = target as usize,
                    Op::JumpUnless(condition, target) => {
                        branch(registers.get(condition).is_true(), target, meter)
                    }
                    Op::JumpUnlessCompared(comparison, left, right, target) => branch(
                        comparison.holds(registers.get(left), registers.get(right)),
                        target,
                        meter,
                    ),
                    Op::Call { function, first, arguments } => {
                        let Some(&Some(callee)) = self.script.functions.get(function as usize)
                        else {
                            frame.next = next - 1;
                            return Ok(Exit::Unknown(function as usize));
                        };
                        frame.next = next;
                        self.enter(
                            callee,
                            &functions[callee],
                            base + first as usize,
                            arguments as usize,
                        )?;
                        continue 'frames;
                    }
                    Op::Return(result) if top == self.script.floor => {
                        return Ok(Exit::Returned(registers.get(result).read()));
                    }
                    Op::Return(result) => {
                        registers.copy(0, result);
                        self.frames.truncate(top);
                        continue 'frames;
                    }
                    Op::Fail(ref message) => return Err(message.to_string().into()),
                    Op::Effect { name, first, arguments } => {
                        frame.next = next;
                        let arguments =
                            registers.own[first as usize..][..arguments as usize].to_vec();
                        return Ok(Exit::Effect { name, arguments, result: base + first as usize });
                    }
                }
            }
        }
    }

    /// The arguments, which stand at `base`, become the first slots.
    #[inline(always)]
    pub(super) fn enter(
        &mut self,
        index: usize,
        function: &Function,
        base: usize,
        arguments: usize,
    ) -> Result<(), Fault> {
        if self.frames.len() >= MAX_CALL_DEPTH {
            return Err(format!("calls are nested more than {MAX_CALL_DEPTH} deep").into());
        }
        if self.stack.len() < base + function.registers {
            charge(function.registers * size_of::<Value>())?;
            self.stack.resize(base + function.registers, Value::EMPTY);
        }
        let taken = arguments.min(function.parameters);
        for (slot, initial) in self.stack[base + taken..].iter_mut().zip(&function.initial[taken..])
        {
            match *initial {
                Value::Unset(name) => slot.set(Value::Unset(name)),
                _ => slot.set(Value::EMPTY),
            }
        }
        self.frames.push(Frame { function: index, next: 0, base, statement: None, members: None });
        Ok(())
    }
}
