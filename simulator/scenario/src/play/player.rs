//! What steps can do with the board: work it, and run it until something happens.

use std::collections::{HashSet, VecDeque};
use std::future::poll_fn;
use std::path::{Path, PathBuf};

use unosim_board::{
    Board, BoardTime, CLOCK_HZ, Cycles, Event, Failure, Input, InputError, Pin, PinSet, Rig,
    Status, Stop, Warning, Watch,
};

use super::listener::Listener;
use super::pattern::{Found, Pattern, Search};
use super::rules::{self, Rules};
use super::waveform::{Edge, Trace};
use super::{Halt, Outcome, Verdict};
use crate::{Scenario, Step, limits, quote};

const MOST_WARNINGS: usize = 50;
/// How often a copy of the board runs ahead to see what wokwi-cli would match.
const MOST_LOOKS_AHEAD: u64 = 100;
const SECONDS_A_YEAR: u64 = 365 * 24 * 3600;

/// What the step under way must hear of at once.
enum Focus {
    Nothing,
    Serial,
    /// The pin's edges that the step has not taken yet.
    Edges(Pin, VecDeque<Edge>),
    /// Output that must not come, and when it did.
    Forbidden(Search, Option<Cycles>),
}

pub struct Player<'a> {
    scenario: &'a Scenario,
    rig: &'a mut dyn Rig,
    /// When the last step ended. The chip may be a few cycles further, to finish an instruction;
    /// counting from here keeps those from adding up.
    clock: Cycles,
    focus: Focus,
    listener: Listener<'a>,
    waits_done: u64,
    /// The line of the step under way.
    line: usize,
    /// The line of the first wait that wokwi-cli would have failed.
    pub early_match: Option<usize>,
    traces: [Trace; Pin::COUNT],
    /// Errors that no step has matched yet, each with the number of matches before it.
    failures: VecDeque<(u64, Box<Failure>)>,
    warnings: Vec<Warning>,
    /// What the program last passed to `exit`.
    exit_status: Option<u8>,
    events: Vec<(Cycles, Event)>,
    /// The screenshots' references that steps have used.
    references: HashSet<PathBuf>,
}

impl<'a> Player<'a> {
    pub fn new(scenario: &'a Scenario, rig: &'a mut dyn Rig) -> Self {
        rig.set_watch(Watch { edges: scenario.watched, ..Watch::default() });
        Self {
            scenario,
            clock: rig.board().now(),
            rig,
            focus: Focus::Nothing,
            listener: Listener::new(&scenario.steps, !matches!(scenario.rules, Rules::Wokwi(_))),
            waits_done: 0,
            line: 0,
            early_match: None,
            traces: Default::default(),
            failures: VecDeque::new(),
            warnings: Vec::new(),
            exit_status: None,
            events: Vec::new(),
            references: HashSet::new(),
        }
    }

    pub async fn play(&mut self, step: &Step) -> Result<(), Halt> {
        self.line = step.line;
        let result = step.action.play(self).await;
        if !matches!(self.focus, Focus::Nothing) {
            self.set_focus(Focus::Nothing);
        }
        // No step can expect a denied hazard, or pass it over.
        match (self.board().denied(), result) {
            (Some(failure), Ok(()) | Err(Halt::Missed { .. } | Halt::Shown { .. })) => {
                Err(Halt::Program(Box::new(failure.clone())))
            }
            (_, result) => result,
        }
    }

    pub fn finish(self, verdict: Verdict) -> Outcome {
        Outcome { verdict, time: self.rig.board().now(), warnings: self.warnings }
    }

    pub fn board(&self) -> &Board {
        self.rig.board()
    }

    pub fn clock(&self) -> Cycles {
        self.clock
    }

    pub fn after(&self, duration: Cycles) -> Cycles {
        self.clock.saturating_add(duration)
    }

    /// A step's own time-out, or else the scenario's.
    pub fn timeout(&self, own: Option<Cycles>) -> Cycles {
        own.or(self.scenario.timeout).or(self.end()).unwrap_or_else(rules::usual_timeout)
    }

    /// The time by which the whole scenario must be done, if there is one.
    pub fn end(&self) -> Option<Cycles> {
        if let Rules::Wokwi(time) = self.scenario.rules { Some(time) } else { None }
    }

    pub async fn apply(&mut self, input: Input) -> Result<(), Halt> {
        self.rig
            .apply(input)
            .map_err(|error| Halt::missed("the board to accept this input".into(), error.0))?;
        // The edges that this made must not look new to the next step.
        self.advance(Cycles::ZERO).await.map(drop)
    }

    /// Changes the board in a way that is no [`Input`].
    pub async fn edit(
        &mut self,
        change: &dyn Fn(&mut Board) -> Result<(), InputError>,
    ) -> Result<(), Halt> {
        self.rig
            .edit(change)
            .map_err(|error| Halt::missed("the board to accept this input".into(), error.0))?;
        self.advance(Cycles::ZERO).await.map(drop)
    }

    /// Runs until something is so, looking each millisecond, and says whether it came to be.
    pub async fn poll(
        &mut self,
        timeout: Cycles,
        is_so: impl Fn(&Self) -> Result<bool, Halt>,
    ) -> Result<bool, Halt> {
        let deadline = self.after(timeout);
        while !is_so(self)? {
            if self.clock >= deadline {
                return Ok(false);
            }
            self.run_until(self.after(Cycles::from_millis(1)).min(deadline)).await?;
        }
        Ok(true)
    }

    /// Whether a screenshot may replace this reference. One that several steps share is replaced
    /// only once, so that they still have to agree.
    pub fn may_update_screenshot(&mut self, reference: &Path) -> bool {
        self.scenario.updates_screenshots && self.references.insert(reference.to_owned())
    }

    pub async fn run_until(&mut self, until: Cycles) -> Result<(), Halt> {
        while !self.advance_or_fail(until).await? {}
        self.clock = self.clock.max(until);
        Ok(())
    }

    /// Lets the chip get a little ahead of the scenario's clock.
    pub async fn run_instruction(&mut self) -> Result<(), Halt> {
        self.advance_or_fail(self.board().now() + Cycles(1)).await.map(drop)
    }

    /// Runs up to the pin's next edge, unless the deadline comes first.
    pub async fn next_edge(&mut self, pin: Pin, deadline: Cycles) -> Result<Option<Edge>, Halt> {
        if !matches!(self.focus, Focus::Edges(..)) {
            self.set_focus(Focus::Edges(pin, VecDeque::new()));
        }
        let mut is_due = false;
        loop {
            if let Focus::Edges(_, edges) = &mut self.focus
                && let Some(edge) = edges.pop_front_if(|edge| edge.at <= deadline)
            {
                self.clock = self.clock.max(edge.at);
                return Ok(Some(edge));
            }
            if is_due {
                self.clock = self.clock.max(deadline);
                return Ok(None);
            }
            is_due = self.advance_or_fail(deadline).await?;
        }
    }

    pub fn last_edge(&self, pin: Pin) -> Option<Edge> {
        self.traces[pin.index()].last()
    }

    /// Runs until the next `wait-serial`, whose pattern this is, has its match.
    pub async fn await_match(&mut self, pattern: &Pattern, deadline: Cycles) -> Result<bool, Halt> {
        let may_be_early = self.listener.has_heard_ahead(self.waits_done, self.clock);
        let is_early = self.scenario.rules == Rules::OursInWokwiProject
            && may_be_early
            && self.early_match.is_none()
            && self.waits_done < MOST_LOOKS_AHEAD
            && rules::will_print(self.board(), pattern, self.after(Rules::wokwi_time()))
                .map_or(self.listener.matches > self.waits_done, |prints| !prints);
        self.listener.begin_wait(pattern, self.clock);
        let is_found = self.run_to_match(pattern, deadline).await?;
        if is_found && is_early {
            self.early_match = Some(self.line);
        }
        Ok(is_found)
    }

    async fn run_to_match(&mut self, pattern: &Pattern, deadline: Cycles) -> Result<bool, Halt> {
        let turn = self.waits_done;
        self.waits_done += 1;
        loop {
            while let Some((_, failure)) =
                self.failures.pop_front_if(|(matches, _)| *matches <= turn)
            {
                if !pattern.is_after(&failure) {
                    return Err(Halt::Program(failure));
                }
                if failure.printed.is_none() && self.listener.matches == turn {
                    self.listener.matched(self.board().now());
                }
            }
            let (now, settles_at) = (self.board().now(), self.listener.settles_at());
            if let Some(at) = settles_at.filter(|at| *at <= now && self.listener.matches == turn) {
                self.listener.matched(at);
            }
            if self.listener.matches > turn {
                if matches!(self.focus, Focus::Serial) {
                    self.clock = self.clock.max(self.listener.matched_at);
                }
                return Ok(true);
            }
            if now >= deadline {
                return Ok(false);
            }
            if !matches!(self.focus, Focus::Serial) {
                self.set_focus(Focus::Serial);
            }
            self.advance(settles_at.map_or(deadline, |at| at.min(deadline))).await?;
        }
    }

    /// Runs until the pattern is printed or the deadline comes, and says when it was printed.
    pub async fn run_until_printed(
        &mut self,
        pattern: &Pattern,
        deadline: Cycles,
    ) -> Result<Option<Cycles>, Halt> {
        let search = self.listener.search_from_now(pattern);
        self.set_focus(Focus::Forbidden(search, None));
        loop {
            let is_due = self.advance_or_fail(deadline).await?;
            if let Focus::Forbidden(search, found) = &mut self.focus {
                let settled = || foresee(self.rig.board(), search).map(|at| at.min(deadline));
                if let Some(at) = found.or_else(|| is_due.then(settled).flatten()) {
                    return Ok(Some(at));
                }
            }
            if is_due {
                self.clock = self.clock.max(deadline);
                return Ok(None);
            }
        }
    }

    fn set_focus(&mut self, focus: Focus) {
        self.rig.set_watch(Watch {
            edges: self.scenario.watched,
            stop_on_edges: if let Focus::Edges(pin, _) = focus {
                PinSet::of(pin)
            } else {
                PinSet::NONE
            },
            stop_on_serial: matches!(focus, Focus::Serial | Focus::Forbidden(..)),
            ..Watch::default()
        });
        self.focus = focus;
    }

    /// [`Self::advance`] for a step that expects no error.
    async fn advance_or_fail(&mut self, until: Cycles) -> Result<bool, Halt> {
        let is_due = self.failures.is_empty() && self.advance(until).await?;
        self.failures.pop_front().map_or(Ok(is_due), |(_, failure)| Err(Halt::Program(failure)))
    }

    /// Runs towards `until` as far as the board goes in one piece, and says whether it is there.
    async fn advance(&mut self, until: Cycles) -> Result<bool, Halt> {
        if until.0 / CLOCK_HZ / SECONDS_A_YEAR >= limits::YEARS {
            let expected =
                format!("board time to stay within the limit of {} years", limits::YEARS);
            return Err(Halt::missed(expected, "this step would pass it".into()));
        }
        let end = self.end().unwrap_or(until);
        if until > end && self.board().now() >= end {
            let expected = format!("the scenario to end within {} in all", end.describe());
            return Err(Halt::missed(expected, "this step is not done by then".into()));
        }
        let mut events = std::mem::take(&mut self.events);
        let stop = poll_fn(|_| self.rig.poll_run(until.min(end), &mut events)).await;
        let stop = stop.ok_or(Halt::Cancelled)?;
        events.drain(..).for_each(|(at, event)| self.take_in(at, event));
        self.events = events;
        if stop == Stop::Crashed && self.failures.is_empty() {
            let seen = "the chip has crashed, and stands still until a `reset`";
            return Err(Halt::missed("time to pass".into(), seen.into()));
        }
        Ok(self.board().now() >= until)
    }

    fn take_in(&mut self, at: Cycles, event: Event) {
        match event {
            Event::Serial { byte, .. } => {
                self.listener.hear(at, byte);
                if let Focus::Forbidden(search, found @ None) = &mut self.focus {
                    *found = (search.hear(at, byte) != Found::Nothing).then_some(at);
                }
            }
            Event::Edge { pin, level } => {
                self.traces[pin.index()].push(Edge { at, level });
                if let Focus::Edges(wanted, edges) = &mut self.focus
                    && *wanted == pin
                {
                    edges.push_back(Edge { at, level });
                }
            }
            Event::Failed(failure) => self.failures.push_back((self.listener.matches, failure)),
            Event::Ended { status } => self.exit_status = status,
            Event::Warning(warning) if self.warnings.len() < MOST_WARNINGS => {
                self.warnings.push(match *warning {
                    Warning::Language(line, message) => {
                        Warning::Language(self.scenario.file_line(line), message)
                    }
                    other => other,
                })
            }
            _ => {}
        }
    }

    pub fn why_unmatched(&self, pattern: &Pattern) -> String {
        self.listener.why_unmatched(pattern)
    }

    pub fn last_output(&self) -> Vec<String> {
        self.listener.last_lines()
    }

    pub fn waveform(&self, pin: Pin) -> String {
        self.traces[pin.index()].draw(pin, self.board().now(), self.board().level(pin))
    }

    /// What the board is doing, in words. Any further lines are a backtrace.
    pub fn state(&self) -> Option<String> {
        let inspector = self.board().inspector().filter(|_| self.board().debugged().is_ok());
        let Some(inspector) = inspector.filter(|_| self.board().status() != Status::Ended) else {
            let program = self.board().program();
            let is_elf =
                program.lang().is_none() && program.flash_image().is_some_and(|it| it.is_elf());
            return match program.debug_info() {
                Err(reason) if is_elf => {
                    Some(format!("{}\nnone, since {reason}", self.activity().unwrap_or_default()))
                }
                _ => self.activity(),
            };
        };
        let has_crashed =
            self.board().status() == Status::Crashed && self.board().denied().is_none();
        let verb = if has_crashed { "crashed in" } else { "running" };
        let place =
            inspector.place().map_or("code that is not your own".into(), |it| it.to_string());
        Some(format!("{verb} {place}\n{}", inspector.backtrace().join("\n")))
    }

    fn activity(&self) -> Option<String> {
        let line = self.board().line().map(|line| self.scenario.file_line(line));
        let place =
            line.map(|line| format!("{}:{line}", quote::line(self.board().program().name())));
        match self.board().status() {
            Status::Running => place.map(|place| format!("running {place}")),
            Status::AwaitingInput => Some(format!(
                "waiting for input{}",
                place.map(|place| format!(" at {place}")).unwrap_or_default()
            )),
            Status::AtPrompt => Some("at BASIC's prompt".into()),
            Status::Ended => Some(match self.exit_status {
                Some(status) => format!("after the program's exit with status {status}"),
                None => "after the program's end".into(),
            }),
            Status::Crashed => None,
        }
    }
}

/// When a match at the end of the output settles, if it does. For `$` and `\b` that depends on what
/// follows, so a copy of the board runs ahead. Where there can be none, nothing is taken to follow.
fn foresee(board: &Board, search: &mut Search) -> Option<Cycles> {
    let quiet_at = search.settles_at()?;
    let Some(mut copy) = board.snapshot() else { return Some(quiet_at) };
    while copy.now() < quiet_at && copy.run(quiet_at) != Stop::Crashed {
        for (at, event) in copy.take_events() {
            if let Event::Serial { byte, .. } = event
                && byte != b'\r'
            {
                return (search.hear(at, byte) == Found::Before).then_some(at);
            }
        }
    }
    Some(quiet_at)
}
