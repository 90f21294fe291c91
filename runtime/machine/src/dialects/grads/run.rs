//! The loop that runs instructions.

use std::rc::Rc;

use super::code::{Function, Op, Place};
use super::intrinsics::Fault;
use super::value::Value;
use super::{Answer, Frame, Grads};
use crate::Meter;
use crate::limits::{MAX_CALL_DEPTH, check_size};

impl Grads {
    /// Runs until the meter halts it, which gives `true`, or until something else needs a look.
    pub(super) fn interpret(&mut self, meter: &mut Meter) -> Result<bool, Fault> {
        'frames: loop {
            let top = self.frames.len() - 1;
            let Frame { ref function, mut next, base, .. } = self.frames[top];
            let function = Rc::clone(function);
            loop {
                let op = &function.ops[next];
                next += 1;
                match op {
                    Op::Begin(statement) => {
                        self.frames[top].statement = Some(*statement);
                        if meter.halts_at(*statement) {
                            self.frames[top].next = next - 1;
                            return Ok(true);
                        }
                    }
                    Op::Push(value) => self.stack.push(value.clone()),
                    Op::Load(Place::Local(slot))
                        if let Value::Number(number) = self.stack[base + slot] =>
                    {
                        self.stack.push(Value::Number(number))
                    }
                    Op::Load(place) => {
                        let value = self.load(top, place);
                        self.stack.push(value);
                    }
                    Op::Store(place) => match (self.pop(), place) {
                        (value, Place::Local(slot)) => self.stack[base + slot] = value,
                        (value, _) => self.store(top, place, value),
                    },
                    Op::Binary(operator) => {
                        let right = self.pop();
                        self.change_top(|left| operator.apply(left, &right))?;
                    }
                    Op::BinaryWith(operator, right) => {
                        self.change_top(|left| operator.apply(left, right))?
                    }
                    Op::Not => self.change_top(|value| {
                        Ok(Value::truth(
                            !value.is_true() || value.bytes(&mut Vec::new()).is_empty(),
                        ))
                    })?,
                    Op::Negate => {
                        self.change_top(|value| match (value.as_integer(), value.as_number()) {
                            (Some(integer), _) => Ok(Value::Number((-integer).into())),
                            (_, number) => number
                                .map(|it| Value::number(-it))
                                .ok_or_else(|| Fault::Needs("a number", value.clone())),
                        })?
                    }
                    Op::Join(count) => {
                        let first = self.stack.len() - count;
                        check_size(self.stack[first..].iter().map(Value::size).sum())?;
                        self.room.clear();
                        self.stack.drain(first..).for_each(|part| part.append_to(&mut self.room));
                        self.stack.push(Value::text(&self.room));
                    }
                    Op::Intrinsic(intrinsic, count) => {
                        let first = self.stack.len() - count;
                        self.stack[first] =
                            intrinsic.apply(&self.stack[first..], &mut self.room)?;
                        self.stack.truncate(first + 1);
                    }
                    Op::Jump(target) => next = *target,
                    Op::JumpUnless(target) => {
                        let holds = self.pop().is_true();
                        self.frames[top]
                            .statement
                            .inspect(|&statement| meter.branch(statement, holds));
                        next = if holds { next } else { *target };
                    }
                    &Op::Call { function, arguments } => {
                        self.frames[top].next = next;
                        match self.script.functions.get(function).cloned().flatten() {
                            Some(callee) => self.enter(callee, arguments)?,
                            None => return self.find_library(function, arguments).map(|()| false),
                        }
                        continue 'frames;
                    }
                    Op::Return if top == self.script.floor => {
                        let result = self.pop().to_vec();
                        self.leave_script(0, Answer { rc: 0, result });
                        return Ok(false);
                    }
                    Op::Return => {
                        let value = self.pop();
                        self.stack.truncate(base);
                        self.stack.push(value);
                        self.frames.pop();
                        continue 'frames;
                    }
                    Op::Fail(message) => return Err(message.clone().into()),
                    Op::Effect(name, count) => {
                        self.frames[top].next = next;
                        let arguments = self.stack.split_off(self.stack.len() - count);
                        return self.effect(name, &arguments).map(|()| false);
                    }
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Value {
        self.stack.pop().unwrap_or_default()
    }

    #[inline(always)]
    fn change_top(
        &mut self,
        change: impl FnOnce(&Value) -> Result<Value, Fault>,
    ) -> Result<(), Fault> {
        if let Some(top) = self.stack.last_mut() {
            *top = change(top)?;
        }
        Ok(())
    }

    /// The arguments on the stack become the first slots.
    #[inline]
    pub(super) fn enter(&mut self, function: Rc<Function>, arguments: usize) -> Result<(), Fault> {
        if self.frames.len() >= MAX_CALL_DEPTH {
            return Err(format!("calls are nested more than {MAX_CALL_DEPTH} deep").into());
        }
        let (base, taken) = (self.stack.len() - arguments, arguments.min(function.parameters));
        self.stack.truncate(base + taken);
        self.stack.extend_from_slice(&function.initial[taken..]);
        self.frames.push(Frame { function, next: 0, base, statement: None, members: None });
        Ok(())
    }
}
