//! The cellular side of the modem, after 3GPP TS 27.007: the radio, registration and contexts.

use std::collections::BTreeMap;
use std::time::Duration;

use kruffy_syntax::at::{Action, Argument, CmeError, Command, Needs};

use super::commands::Refused;
use super::sim::SimCard;
use super::{ModemSetup, Network, Profile, SignalStrength};

/// Each reads the one registration, and has its own switch for reports of it.
const REGISTRATION_COMMANDS: [&str; 4] = ["+CREG", "+CGREG", "+CEREG", "+C5GREG"];
/// The area, the cell, and 7 for LTE.
const LOCATION: &str = "\"0001\",\"00000101\",7";
/// The country and network codes that are set aside for tests.
const OPERATOR_NUMBER: &str = "00101";
const DEFAULT_CONTEXT: u32 = 1;

pub(super) struct Cellular {
    sim: SimCard,
    network: Network,
    search_time: Duration,
    signal: SignalStrength,
    operator: String,
    accepted_apn: Option<String>,
    /// `+CFUN`
    level: u32,
    /// The mode and the format of `+COPS`.
    selection: u32,
    operator_format: u32,
    /// When the search for a network ends. `None` while the modem is in no state to search.
    search_ends: Option<Duration>,
    /// What the last report said, or would have said.
    reported: Registration,
    is_detached: bool,
    contexts: BTreeMap<u32, Context>,
    /// For `+CEER`.
    last_failure: Option<CmeError>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Registration {
    None = 0,
    Home = 1,
    Searching = 2,
    Denied = 3,
    Roaming = 5,
}

struct Context {
    kind: String,
    apn: String,
    is_active: bool,
}

impl Context {
    fn new(kind: &str, apn: &str) -> Self {
        Self { kind: kind.to_ascii_uppercase(), apn: apn.to_owned(), is_active: false }
    }
}

impl Cellular {
    pub(super) fn new(setup: &ModemSetup) -> Self {
        let mut contexts = BTreeMap::from([(DEFAULT_CONTEXT, Context::new("IP", ""))]);
        contexts
            .extend(setup.contexts.iter().map(|it| (it.id.into(), Context::new("IP", &it.apn))));
        let usual_signal =
            if setup.network == Network::None { SignalStrength::NONE } else { SignalStrength(20) };
        let mut cellular = Self {
            sim: SimCard::new(setup),
            network: setup.network,
            search_time: setup.registers_after.map_or(Duration::ZERO, Duration::from),
            signal: setup.signal.unwrap_or(usual_signal),
            operator: setup.operator.as_deref().unwrap_or("Kruffy").to_owned(),
            accepted_apn: setup.apn.clone(),
            level: 1,
            selection: 0,
            operator_format: 0,
            search_ends: None,
            reported: Registration::None,
            is_detached: false,
            contexts,
            last_failure: None,
        };
        cellular.update_search(Duration::ZERO);
        cellular.reported = cellular.registration(Duration::ZERO);
        cellular
    }

    /// Whether the SIM allows this. A setting can be read while the SIM is locked.
    pub(super) fn check_sim(&self, command: &Command, action: &Action) -> Result<(), Refused> {
        let is_read = *action == Action::Read && !command.parameters().is_empty();
        self.sim.check(if is_read { command.needs.min(Needs::Sim) } else { command.needs })
    }

    pub(super) fn check_unlocked(&self) -> Result<(), Refused> {
        self.sim.check(Needs::UnlockedSim)
    }

    /// The lines of the answer, or `None` for a command that has nothing to do with this state.
    pub(super) fn obey(
        &mut self,
        name: &str,
        action: &Action,
        profile: &Profile,
        now: Duration,
    ) -> Result<Option<Vec<String>>, Refused> {
        let outcome = match action {
            Action::Set(arguments) => self.set(name, arguments, now),
            _ => Ok(self.read(name, profile, now)),
        };
        self.update_search(now);
        outcome
    }

    fn read(&self, name: &str, profile: &Profile, now: Duration) -> Option<Vec<String>> {
        if let Some(name) = REGISTRATION_COMMANDS.into_iter().find(|it| *it == name) {
            let reports = profile.number(name, 0);
            return Some(vec![format!("{name}: {reports},{}", self.describe(reports, now))]);
        }
        let contexts = self.contexts.iter();
        let values = match name {
            "+CPIN" => vec![self.sim.wanted().to_owned()],
            "+CFUN" => vec![self.level.to_string()],
            "+CSQ" => vec![format!("{},99", self.signal().0)],
            "+CESQ" => vec![self.extended_signal()],
            "+COPS" => vec![self.describe_operator(now)],
            "+CGATT" => vec![u8::from(self.is_registered(now) && !self.is_detached).to_string()],
            "+CEER" => {
                vec![self.last_failure.and_then(CmeError::text).unwrap_or("no cause").into()]
            }
            "+CGDCONT" => contexts
                .map(|(id, it)| format!("{id},\"{}\",\"{}\",\"0.0.0.0\",0,0", it.kind, it.apn))
                .collect(),
            "+CGACT" => {
                contexts.map(|(id, it)| format!("{id},{}", u8::from(it.is_active))).collect()
            }
            "+CGPADDR" | "+CGCONTRDP" => return Some(self.addresses(name, &[])),
            _ => return None,
        };
        Some(values.iter().map(|value| format!("{name}: {value}")).collect())
    }

    fn set(
        &mut self,
        name: &str,
        arguments: &[Argument],
        now: Duration,
    ) -> Result<Option<Vec<String>>, Refused> {
        let number = |index: usize| arguments.get(index).and_then(Argument::number);
        let text = |index: usize| arguments.get(index).map_or("", Argument::text);
        match name {
            "+CPIN" => self.sim.unlock(arguments)?,
            "+CLCK" => return self.sim.use_lock(arguments).map(Some),
            "+CPWD" => self.sim.change_pin(arguments)?,
            "+CFUN" => self.set_level(number(0).unwrap_or(self.level), number(1) == Some(1)),
            "+COPS" => {
                // Mode 3 sets only the format.
                self.selection = number(0).filter(|&mode| mode != 3).unwrap_or(self.selection);
                self.operator_format = number(1).unwrap_or(self.operator_format);
            }
            "+CGDCONT" => {
                let id = number(0).unwrap_or(DEFAULT_CONTEXT);
                let kind = if text(1).is_empty() { "IP" } else { text(1) };
                if arguments.len() == 1 && id != DEFAULT_CONTEXT {
                    self.contexts.remove(&id);
                } else {
                    self.contexts.insert(id, Context::new(kind, text(2)));
                }
            }
            "+CGATT" if number(0) == Some(0) => {
                self.is_detached = true;
                self.deactivate_all();
            }
            "+CGATT" => self.attach(now)?,
            "+CGACT" => self.set_active(number(0) != Some(0), &arguments[1..], now)?,
            "+CGPADDR" | "+CGCONTRDP" => return Ok(Some(self.addresses(name, arguments))),
            _ => return Ok(None),
        }
        Ok(Some(Vec::new()))
    }

    fn set_level(&mut self, level: u32, restarts: bool) {
        self.level = level;
        if restarts {
            self.sim.restart();
            self.search_ends = None;
            self.deactivate_all();
        }
    }

    /// With no `ids`, of all contexts.
    fn set_active(
        &mut self,
        is_active: bool,
        ids: &[Argument],
        now: Duration,
    ) -> Result<(), Refused> {
        let mut ids: Vec<u32> = ids.iter().filter_map(Argument::number).collect();
        if ids.is_empty() {
            ids.extend(self.contexts.keys());
        }
        for id in ids {
            if is_active {
                self.activate(Some(id), now)?;
            } else {
                self.context(id)?.is_active = false;
            }
        }
        Ok(())
    }

    /// Attaches first, if need be.
    pub(super) fn activate(&mut self, id: Option<u32>, now: Duration) -> Result<(), Refused> {
        let id = id.unwrap_or(DEFAULT_CONTEXT);
        let apn = self.context(id)?.apn.clone();
        self.attach(now)?;
        if self.accepted_apn.as_ref().is_some_and(|accepted| !accepted.eq_ignore_ascii_case(&apn)) {
            self.last_failure = Some(CmeError::NOT_SUBSCRIBED);
            let reason = format!("the network does not accept the access point of context {id}");
            return Err(Refused::cme(CmeError::NOT_SUBSCRIBED, reason));
        }
        self.context(id)?.is_active = true;
        Ok(())
    }

    fn attach(&mut self, now: Duration) -> Result<(), Refused> {
        self.check_registered(now)?;
        self.is_detached = false;
        Ok(())
    }

    pub(super) fn check_registered(&mut self, now: Duration) -> Result<(), Refused> {
        let reason = match self.registration(now) {
            Registration::Home | Registration::Roaming => return Ok(()),
            Registration::Searching => "it is still searching for a network",
            Registration::Denied => "the network has denied its registration",
            Registration::None if !self.is_radio_on() => "its radio is off; `+CFUN=1` turns it on",
            Registration::None if self.selection == 2 => "`+COPS=2` has taken it off the network",
            Registration::None => "there is no network",
        };
        self.last_failure = Some(CmeError::NO_NETWORK);
        Err(Refused::cme(CmeError::NO_NETWORK, reason))
    }

    fn context(&mut self, id: u32) -> Result<&mut Context, Refused> {
        self.contexts.get_mut(&id).ok_or_else(|| {
            let reason = format!("context {id} is not defined; `+CGDCONT` defines it");
            Refused::cme(CmeError::WRONG_PARAMETERS, reason)
        })
    }

    fn deactivate_all(&mut self) {
        self.contexts.values_mut().for_each(|context| context.is_active = false);
    }

    /// The answer to `+CGPADDR` or `+CGCONTRDP`. With no `ids`, of all contexts.
    fn addresses(&self, name: &str, ids: &[Argument]) -> Vec<String> {
        let is_asked_for = |id: u32| ids.is_empty() || ids.iter().any(|it| it.number() == Some(id));
        let describe = |(id, context): (&u32, &Context)| match (name, context.is_active) {
            ("+CGPADDR", true) => Some(format!("{name}: {id},\"192.0.2.{id}\"")),
            ("+CGPADDR", false) => Some(format!("{name}: {id},\"0.0.0.0\"")),
            (_, true) => Some(format!("{name}: {id},5,\"{}\",\"192.0.2.{id}\"", context.apn)),
            (_, false) => None,
        };
        self.contexts.iter().filter(|(id, _)| is_asked_for(**id)).filter_map(describe).collect()
    }

    fn is_radio_on(&self) -> bool {
        !matches!(self.level, 0 | 4)
    }

    fn update_search(&mut self, now: Duration) {
        if self.is_radio_on() && self.sim.is_ready() && self.selection != 2 {
            self.search_ends.get_or_insert(now + self.search_time);
        } else {
            self.search_ends = None;
            self.deactivate_all();
        }
    }

    fn registration(&self, now: Duration) -> Registration {
        match (self.search_ends, self.network) {
            (None, _) | (_, Network::None) => Registration::None,
            (Some(end), _) if now < end => Registration::Searching,
            (_, Network::Searching) => Registration::Searching,
            (_, Network::Home) => Registration::Home,
            (_, Network::Roaming) => Registration::Roaming,
            (_, Network::Denied) => Registration::Denied,
        }
    }

    fn is_registered(&self, now: Duration) -> bool {
        matches!(self.registration(now), Registration::Home | Registration::Roaming)
    }

    /// When the registration next differs from what was reported.
    pub(super) fn next_change(&self) -> Option<Duration> {
        self.search_ends.filter(|&end| self.registration(end) != self.reported)
    }

    /// The unsolicited codes for a change of the registration, each of which is given once.
    pub(super) fn take_reports(&mut self, profile: &Profile, now: Duration) -> Vec<String> {
        let registration = self.registration(now);
        if std::mem::replace(&mut self.reported, registration) == registration {
            return Vec::new();
        }
        let report = |name: &'static str| {
            let reports = profile.number(name, 0);
            (reports > 0).then(|| format!("{name}: {}", self.describe(reports, now)))
        };
        REGISTRATION_COMMANDS.into_iter().filter_map(report).collect()
    }

    fn describe(&self, reports: u32, now: Duration) -> String {
        let status = self.registration(now) as u8;
        let has_location = reports >= 2 && self.is_registered(now);
        if has_location { format!("{status},{LOCATION}") } else { status.to_string() }
    }

    fn describe_operator(&self, now: Duration) -> String {
        if !self.is_registered(now) {
            return self.selection.to_string();
        }
        let name = if self.operator_format == 2 { OPERATOR_NUMBER } else { &self.operator };
        format!("{},{},\"{name}\",7", self.selection, self.operator_format)
    }

    fn signal(&self) -> SignalStrength {
        if self.is_radio_on() { self.signal } else { SignalStrength::NONE }
    }

    /// Only the last two values, which are for LTE, are known. Both scales count from their weakest
    /// signal, that of `+CSQ` in steps of 2 dB and this one in steps of 1 dB.
    fn extended_signal(&self) -> String {
        match self.signal() {
            SignalStrength::NONE => "99,99,255,255,255,255".to_owned(),
            SignalStrength(strength) => format!("99,99,255,255,20,{}", 2 * u32::from(strength)),
        }
    }
}
