//! Recorded traffic, and the steps of a far end that would make it happen again.

use std::ops::Range;
use std::time::Duration;

use kruffy_line::{Bytes, Seconds, Step};
use kruffy_machine::StatementId;
use kruffy_world::secrets::{merged, pieces};
use kruffy_world::{Direction, Secrets, Traffic};

use super::stand_ins::StandIns;

/// A shorter pause is not written down.
const SHORTEST_WAIT: Duration = Duration::from_millis(10);
/// Text that comes with shorter pauses than this is one reply.
const LONGEST_GAP_IN_REPLY: Duration = Duration::from_millis(100);
/// A reply that takes longer is split at a blank, so that its start does not come much too late.
const LONGEST_REPLY: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grain {
    /// A line is awaited whole, and its echo follows it.
    Lines,
    /// Each piece has a step, for a script that depends on how an echo is timed.
    Pieces,
}

#[derive(Default)]
pub(super) struct Dialogue {
    sent: Stream,
    received: Stream,
    events: Vec<Event>,
}

/// All the bytes of one direction.
#[derive(Default)]
struct Stream {
    bytes: Vec<u8>,
    /// What was known to be secret as it passed.
    marked: Vec<Range<usize>>,
}

struct Event {
    direction: Direction,
    /// In the stream of its direction.
    range: Range<usize>,
    time: Duration,
    statement: Option<StatementId>,
    is_secret: bool,
}

impl Dialogue {
    pub(super) fn add(&mut self, traffic: Traffic<'_>) {
        let Traffic { direction, bytes, time, statement, is_secret, .. } = traffic;
        let stream = if direction == Direction::Sent { &mut self.sent } else { &mut self.received };
        let range = stream.bytes.len()..stream.bytes.len() + bytes.len();
        stream.bytes.extend_from_slice(bytes);
        if is_secret {
            stream.marked.push(range.clone());
        }
        self.events.push(Event { direction, range, time, statement, is_secret });
    }

    pub(super) fn is_empty(&self) -> bool {
        self.events.is_empty()
    }

    /// `is_public` tells a secret that is also a word of the script, such as `menu`. The far end
    /// keeps that word wherever it is no echo, since the script may be waiting for it.
    pub(super) fn without_secrets<'a>(
        &'a self,
        secrets: &'a Secrets,
        is_public: impl Fn(&[u8]) -> bool,
    ) -> Redacted<'a> {
        let find =
            |stream: &Stream| merged([secrets.find(&stream.bytes), stream.marked.clone()].concat());
        let sent_secrets = find(&self.sent);
        let echo_starts = self.echo_starts();
        let mut received_secrets = find(&self.received);
        received_secrets.retain(|range| {
            let received = &self.received.bytes;
            let before = &echo_starts[..echo_starts.partition_point(|&start| start <= range.start)];
            let is_echo =
                before.last().is_some_and(|&start| !received[start..range.start].contains(&b'\n'));
            is_echo || !is_public(&received[range.clone()])
        });
        Redacted {
            replayed: vec![None; sent_secrets.len()],
            sent_secrets,
            received_secrets,
            dialogue: self,
            secrets,
        }
    }

    /// How many bytes had come each time that a secret was sent.
    fn echo_starts(&self) -> Vec<usize> {
        let mut starts = Vec::new();
        let mut received = 0;
        for event in &self.events {
            match event.direction {
                Direction::Received => received = event.range.end,
                Direction::Sent if event.is_secret => starts.push(received),
                Direction::Sent => {}
            }
        }
        starts
    }
}

pub(super) struct Redacted<'a> {
    dialogue: &'a Dialogue,
    secrets: &'a Secrets,
    sent_secrets: Vec<Range<usize>>,
    received_secrets: Vec<Range<usize>>,
    /// For each sent secret, what the script sends there when it is given stand-ins.
    replayed: Vec<Option<Vec<u8>>>,
}

/// What the script sent, and what came until it began on something else.
#[derive(Default)]
struct Turn<'a> {
    sent: Vec<&'a Event>,
    received: Vec<&'a Event>,
}

impl Redacted<'_> {
    pub(super) fn has_sent_secrets(&self) -> bool {
        !self.sent_secrets.is_empty()
    }

    /// Learns from a trial run what the script makes of the stand-ins, as it may cut or change them.
    /// A secret that is written in the script stays unknown, since it is sent as it was.
    pub(super) fn learn_from_replay(&mut self, mut wire: &[u8]) {
        let sent = &self.dialogue.sent.bytes;
        let mut done = 0;
        for (index, secret) in self.sent_secrets.iter().enumerate() {
            let Some(rest) = wire.strip_prefix(&sent[done..secret.start]) else { return };
            let next = self.sent_secrets.get(index + 1).map_or(sent.len(), |it| it.start);
            let after = &sent[secret.end..next];
            let length =
                if after.is_empty() { Some(rest.len()) } else { memchr::memmem::find(rest, after) };
            let Some(length) = length else { return };
            let replayed = &rest[..length];
            let is_harmless =
                replayed != &sent[secret.clone()] && self.secrets.find(replayed).is_empty();
            self.replayed[index] = is_harmless.then(|| replayed.to_vec());
            wire = &rest[length..];
            done = secret.end;
        }
    }

    /// All that the script must send. `None` if a part of that is a secret.
    pub(super) fn wire(&self) -> Option<Vec<u8>> {
        let mut known = self.known_runs(0..self.dialogue.sent.bytes.len());
        if known.len() == 1 { known.pop() } else { None }
    }

    pub(super) fn steps(&self, grain: Grain, stand_ins: &mut StandIns<'_>) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut time = Duration::ZERO;
        for turn in self.turns(grain) {
            if let (Some(first), Some(last)) = (turn.sent.first(), turn.sent.last()) {
                for run in self.known_runs(first.range.start..last.range.end) {
                    steps.extend(lines(&run).map(|line| Step::Expect(Bytes::new(line.to_vec()))));
                }
                time = last.time;
            }
            for (range, end_time) in self.replies(&turn.received, grain) {
                let pause = end_time.saturating_sub(time);
                if pause >= SHORTEST_WAIT {
                    steps.push(Step::Wait(Seconds(pause.as_millis() as f64 / 1000.0)));
                    time = end_time;
                }
                let reply = self.received_text(range, stand_ins);
                if !reply.is_empty() {
                    steps.push(Step::Send(Bytes::new(reply)));
                }
            }
        }
        steps
    }

    fn turns(&self, grain: Grain) -> Vec<Turn<'_>> {
        let mut turns = Vec::new();
        let mut turn = Turn::default();
        for event in &self.dialogue.events {
            if event.direction == Direction::Received {
                turn.received.push(event);
                continue;
            }
            let goes_on = grain == Grain::Lines && self.continues_line(&turn, event);
            if !turn.received.is_empty() && !goes_on {
                turns.push(std::mem::take(&mut turn));
            }
            turn.sent.push(event);
        }
        turns.push(turn);
        turns
    }

    /// Whether the script sent `next` without waiting for more than an echo.
    fn continues_line(&self, turn: &Turn<'_>, next: &Event) -> bool {
        let (Some(first), Some(last)) = (turn.sent.first(), turn.sent.last()) else { return false };
        let sent = &self.dialogue.sent.bytes;
        let ended_line = match sent[last.range.end - 1] {
            b'\r' => sent[next.range.start] != b'\n',
            byte => byte == b'\n',
        };
        let came = match (turn.received.first(), turn.received.last()) {
            (Some(first), Some(last)) => last.range.end - first.range.start,
            _ => 0,
        };
        let is_echo = came <= last.range.end - first.range.start;
        !ended_line && (is_echo || next.statement == last.statement)
    }

    /// Each reply's place among the received bytes, and when it was complete.
    fn replies(&self, events: &[&Event], grain: Grain) -> Vec<(Range<usize>, Duration)> {
        let longest_gap = if grain == Grain::Lines { LONGEST_GAP_IN_REPLY } else { SHORTEST_WAIT };
        let mut replies: Vec<(Range<usize>, Duration)> = Vec::new();
        let mut started = Duration::ZERO;
        for event in events {
            if let Some((range, time)) = replies.last_mut() {
                let ends_word = self.dialogue.received.bytes[range.end - 1].is_ascii_whitespace();
                let is_long = ends_word && time.saturating_sub(started) >= LONGEST_REPLY;
                if event.time.saturating_sub(*time) < longest_gap && !is_long {
                    range.end = event.range.end;
                    *time = event.time;
                    continue;
                }
            }
            started = event.time;
            replies.push((event.range.clone(), event.time));
        }
        replies
    }

    /// A part of what was sent, as a replay sends it, cut at each secret that stays unknown.
    fn known_runs(&self, range: Range<usize>) -> Vec<Vec<u8>> {
        let mut runs = Vec::new();
        let mut run = Vec::new();
        for (piece, is_secret) in pieces(range, &self.sent_secrets) {
            if !is_secret {
                run.extend_from_slice(&self.dialogue.sent.bytes[piece]);
                continue;
            }
            // A secret that was sent over several turns is awaited in the last.
            let index = self.sent_secrets.partition_point(|it| it.end < piece.end);
            match &self.replayed[index] {
                Some(replayed) if self.sent_secrets[index].end == piece.end => run.extend(replayed),
                Some(_) => {}
                None => runs.push(std::mem::take(&mut run)),
            }
        }
        runs.push(run);
        runs
    }

    fn received_text(&self, range: Range<usize>, stand_ins: &mut StandIns<'_>) -> Vec<u8> {
        let received = &self.dialogue.received.bytes;
        let mut text = Vec::new();
        for (piece, is_secret) in pieces(range, &self.received_secrets) {
            if !is_secret {
                text.extend_from_slice(&received[piece]);
                continue;
            }
            let index = self.received_secrets.partition_point(|it| it.end < piece.end);
            let whole = self.received_secrets[index].clone();
            if whole.end == piece.end {
                let secret = &received[whole];
                text.extend(self.echo_of(secret).unwrap_or_else(|| stand_ins.of(secret)));
            }
        }
        text
    }

    fn echo_of(&self, secret: &[u8]) -> Option<Vec<u8>> {
        let sent = &self.dialogue.sent.bytes;
        let index = self.sent_secrets.iter().position(|it| sent[it.clone()] == *secret)?;
        self.replayed[index].clone()
    }
}

/// Each with its CR, LF or CR LF.
fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.chunk_by(|&byte, &next| byte != b'\n' && (byte != b'\r' || next == b'\n'))
}
