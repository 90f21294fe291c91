//! Answers a loop of queries in batches, although the script reads each answer before the next.
//!
//! A copy of the machine runs ahead on made-up answers, to find the queries that will probably come.
//! These change nothing in GrADS, so a wrong guess only costs time. The real machine gets an answer
//! only for the very same query, and only if GrADS has had no other command since.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use kruffy_machine::grads::{self, Action};
use kruffy_machine::{Answer, Event, FileRequest, Machine, Meter, Reply, Request};

/// The queries that only convert or look up their arguments.
const PURE_QUERIES: &[&str] =
    &["w2xy", "xy2w", "gr2xy", "xy2gr", "w2gr", "gr2w", "ll2xy", "pp2xy", "defval"];
/// Made-up answers can make numbers run wild, and GrADS is not to see those.
const LARGEST_NUMBER: f64 = 1e6;
/// How many queries must come in a row before the first look.
const FIRST_THRESHOLD: usize = 8;
/// How many queries a look seeks. That grows while the guesses hold.
const SHORTEST_REACH: usize = 64;
const LONGEST_REACH: usize = 2048;
const STATEMENTS_PER_QUERY: u64 = 200;
/// About what batching saves on a query. A look that costs more is a loss.
const SAVING: Duration = Duration::from_micros(10);

pub(super) struct Lookahead {
    /// Queries that are expected, in order, with their real answers.
    pub(super) answers: VecDeque<(Vec<u8>, grads::Answer)>,
    /// It stands in for the answers that are not known yet.
    latest: grads::Answer,
    /// How many queries in a row GrADS has been asked one by one.
    streak: usize,
    threshold: usize,
    reach: usize,
}

impl Lookahead {
    pub(super) fn new() -> Self {
        Self {
            answers: VecDeque::new(),
            latest: grads::Answer::default(),
            streak: 0,
            threshold: FIRST_THRESHOLD,
            reach: SHORTEST_REACH,
        }
    }

    /// The queries to ask now, starting with `command`, which `machine` waits for. Often none.
    pub(super) fn predict(&mut self, command: &[u8], machine: &dyn Machine) -> Vec<Vec<u8>> {
        if self.streak < self.threshold || !self.answers.is_empty() || !is_pure(command) {
            return Vec::new();
        }
        let started = Instant::now();
        let queries = self.run_ahead(command, machine.checkpoint());
        if queries.len() == 1 || started.elapsed() > SAVING * (queries.len() as u32 + 10) {
            self.back_off();
        } else {
            self.reach = (2 * self.reach).min(LONGEST_REACH);
        }
        queries
    }

    fn run_ahead(&self, command: &[u8], mut machine: Box<dyn Machine>) -> Vec<Vec<u8>> {
        let mut queries = vec![command.to_vec()];
        let mut meter = Meter::default();
        meter.allow(STATEMENTS_PER_QUERY * self.reach as u64);
        let mut answer = Answer::Grads(self.latest.clone());
        while queries.len() < self.reach {
            machine.resume(Reply { now: Duration::ZERO, answer });
            let Event::Request(request) = machine.run(&mut meter) else { break };
            answer = match request {
                Request::Grads(grads::Request::Command(query)) if is_pure(&query) => {
                    queries.push(query);
                    Answer::Grads(self.latest.clone())
                }
                Request::Print(_) | Request::File(FileRequest::Write { .. }) => Answer::Done,
                _ => break,
            };
        }
        queries
    }

    /// The answer to the script's next command, if that was foreseen. Any other voids the rest.
    pub(super) fn take(&mut self, command: &[u8]) -> Option<grads::Answer> {
        let (query, answer) = self.answers.pop_front()?;
        if query != command {
            self.answers.clear();
            self.back_off();
            return None;
        }
        if self.answers.is_empty() {
            self.latest.clone_from(&answer);
        }
        Some(answer)
    }

    /// Learns of a command that was not foreseen, with its answer unless that is deferred.
    pub(super) fn note(&mut self, command: &[u8], answer: Option<&grads::Answer>) {
        match answer.filter(|_| is_pure(command)) {
            Some(answer) => {
                self.streak += 1;
                self.latest.clone_from(answer);
            }
            None => self.streak = 0,
        }
    }

    fn back_off(&mut self) {
        self.streak = 0;
        self.threshold = self.threshold.saturating_mul(2);
        self.reach = SHORTEST_REACH;
    }
}

fn is_pure(command: &[u8]) -> bool {
    let Ok(text) = str::from_utf8(command) else { return false };
    let mut words = text.split(' ').filter(|word| !word.is_empty()).skip(1);
    let is_tame = |word: &str| word.parse::<f64>().is_ok_and(|it| it.abs() <= LARGEST_NUMBER);
    let Some(query) = words.next().filter(|it| PURE_QUERIES.contains(it)) else { return false };
    // `defval` first names a variable.
    let numbers = words.skip(usize::from(query == "defval"));
    Action::of(command) == Action::Grads("query") && numbers.map(is_tame).eq([true, true])
}
