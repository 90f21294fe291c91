//! The statements that reach files, the network, the user and the map.

use std::rc::Rc;

use kruffy_map::{Canvas, Point};
use kruffy_syntax::wart::number;

use super::execute::lossy;
use super::lower::Instruction;
use super::strings::numbers;
use super::{CLOCK_VARIABLES, Fault, Method, Request as WartRequest, Text, Wart};
use crate::{Answer, FileName, FileRequest, Question, QuestionKind, Reply, Request};

fn points(text: &[u8]) -> Vec<Point> {
    numbers(text).as_chunks().0.to_vec()
}

fn listed(points: &[Point]) -> Vec<u8> {
    points
        .iter()
        .map(|[northing, easting]| format!("{northing} {easting}"))
        .collect::<Vec<_>>()
        .join("; ")
        .into_bytes()
}

impl Wart {
    pub(super) fn ask(&mut self, request: Request, name: &str) -> Result<(), Fault> {
        (self.request, self.waiting) = (Some(request), Some(name.to_owned()));
        Ok(())
    }

    pub(super) fn reach_out(
        &mut self,
        instruction: &Instruction,
        [first, second, third]: [Text; 3],
    ) -> Result<(), Fault> {
        let operands = &instruction.operands;
        let colour = operands.get(2).and_then(|_| number(&third)).unwrap_or(0) as u32;
        let question = |prompt: &str, kind| {
            Request::Ask(Question { prompt: prompt.into(), kind, until: None })
        };
        match instruction.name {
            "SHOW" => {
                self.share_named("$STATUS", first.clone());
                return self.ask(Request::Print(first), "");
            }
            "INPUT" => return self.ask(question("Input:", QuestionKind::Line), ""),
            "OPEN" => {
                return self.ask(
                    question("Files to open, with `;` between them:", QuestionKind::Line),
                    "",
                );
            }
            "EXEC" => return self.ask(Request::Wart(WartRequest::Start(lossy(&first))), ""),
            "PRINT" => return self.ask(Request::Wart(WartRequest::Print(first.to_vec())), ""),
            "STORE" => return self.transfer(Method::Put, &lossy(&first), second),
            "POST" => return self.transfer(Method::Post, &lossy(&first), second),
            "LOAD" => {
                let rest = second.trim_ascii_start();
                let (name, rest) = rest.split_at(
                    rest.iter().position(|&byte| byte == b'\n').map_or(rest.len(), |at| at + 1),
                );
                self.store(&operands[1], second.slice_ref(rest));
                return if name.is_empty() {
                    Err("no name is left".into())
                } else {
                    self.transfer(Method::Get, lossy(name).trim(), Text::new())
                };
            }
            "MAPSAVE" => {
                let image = self.canvas()?.encode(&lossy(&first))?;
                return self.transfer(Method::Put, &lossy(&first), image.into());
            }
            "MAPINIT" => match lossy(&first)
                .split([' ', ';'])
                .filter(|word| !word.is_empty())
                .skip(6)
                .collect::<Vec<_>>()
                .join(" ")
                .as_str()
            {
                "" => self.start_map(&first, None)?,
                background => return self.transfer(Method::Get, background, Text::new()),
            },
            "MAPLINE" => {
                let pen = operands.get(1).map_or(Vec::new(), |_| numbers(&second));
                self.canvas()?.line(
                    &points(&first),
                    pen.first().map_or(1.0, |&it| it as f32),
                    pen.get(1).map_or(0, |&it| it as usize),
                    colour,
                );
            }
            "MAPMARK" => {
                let canvas = self.canvas()?;
                points(&first)
                    .into_iter()
                    .try_for_each(|point| canvas.mark(point, &lossy(&second), colour))?;
            }
            _ => {
                let (mut left, limits) = (points(&second), numbers(&third));
                let route = kruffy_map::tour(
                    &mut left,
                    limits.first().map_or(0, |&it| it as usize),
                    limits.get(1).copied().unwrap_or(0.0),
                );
                if route.is_empty() {
                    return Err("no point is left".into());
                }
                self.store(&operands[1], listed(&left));
                self.store(&operands[0], listed(&route));
            }
        }
        Ok(())
    }

    fn canvas(&mut self) -> Result<&mut Canvas, Fault> {
        self.map.as_mut().map(Rc::make_mut).ok_or("there is no map; `MAPINIT` starts one".into())
    }

    fn start_map(&mut self, parameters: &[u8], background: Option<&[u8]>) -> Result<(), Fault> {
        let [size, span, centre, ..] = points(parameters)[..] else {
            return Err("expected six numbers".into());
        };
        self.map = Some(Rc::new(Canvas::new(size, span, centre, background)?));
        Ok(())
    }

    fn transfer(&mut self, method: Method, name: &str, body: Text) -> Result<(), Fault> {
        let setting = |names: [&str; 2]| {
            names
                .map(|it| lossy(&self.named(it)))
                .into_iter()
                .find(|it| !it.is_empty())
                .unwrap_or_default()
        };
        let request = match method {
            _ if name.contains("://") || method == Method::Post => {
                let (user, password) =
                    (setting(["$FTPuser", "$user"]), setting(["$FTPpass", "$pass"]));
                Request::Wart(WartRequest::Transfer {
                    method,
                    url: name.into(),
                    body,
                    user,
                    password,
                })
            }
            Method::Get => Request::File(FileRequest::Read(FileName::Dos(name.into()))),
            _ => Request::File(FileRequest::Write {
                name: FileName::Dos(name.into()),
                bytes: body,
                append: false,
            }),
        };
        self.ask(request, name)
    }

    pub(super) fn take_answer(
        &mut self,
        name: &str,
        Reply { now, answer }: Reply,
    ) -> Result<(), Fault> {
        let code = Rc::clone(&self.code);
        let instruction = &code.instructions[self.current];
        let bytes = match answer {
            Answer::Time(time) => {
                let times = [
                    time.clone(),
                    time.with_time_zone(jiff::tz::TimeZone::UTC),
                    time.saturating_sub(now),
                ];
                CLOCK_VARIABLES.iter().zip(times).for_each(|(name, time)| {
                    self.set_named(name, time.strftime("%Y-%m-%d %H:%M:%S").to_string())
                });
                return self.perform(instruction);
            }
            Answer::Failed(reason) => {
                self.set_named("$STATUS", reason.as_str());
                return Err(reason.into());
            }
            Answer::Absent => return Err("input has ended".into()),
            Answer::Wart(reply) => {
                self.set_named("$HEADER", reply.header);
                self.set_named("$BODY", &reply.body[..]);
                reply.body
            }
            Answer::Bytes(bytes) => bytes,
            _ => Vec::new(),
        };
        match instruction.name {
            // Joining the line end on would copy the text, which may be large.
            "SHOW" => self.request = Some(Request::Print("\n".into())),
            "INPUT" => self.set_named("$KEYBOARD", bytes),
            "OPEN" if bytes.trim_ascii().is_empty() => return Err("no file was named".into()),
            "OPEN" => self.store(
                &instruction.operands[0],
                lossy(&bytes)
                    .split(';')
                    .map(str::trim)
                    .collect::<Vec<_>>()
                    .join("\r\n")
                    .into_bytes(),
            ),
            "MAPINIT" => self.start_map(&self.value(instruction.operands.first()), Some(&bytes))?,
            "POST" => self.answer(&bytes)?,
            "STORE" | "MAPSAVE" => self.answer(name.as_bytes())?,
            "LOAD" => {
                self.answer(name.as_bytes())?;
                self.store(&instruction.operands[0], bytes);
            }
            _ => {}
        }
        Ok(())
    }
}
