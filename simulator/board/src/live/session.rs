//! A live board's loop: takes commands, runs slices, and sends the news.
//!
//! It is a future, so that a driver with no thread can leave it in the middle of a pilot's step.

mod debugger;
mod source;

use std::future::poll_fn;
use std::task::{Poll, ready};
use std::time::Duration;

use atmega328p::Cycles;
use web_time::Instant;

use self::debugger::Debugger;
use super::feed::Portion;
use super::history::History;
use super::inbox::Inbox;
use super::outbox::Outbox;
use super::pace::{Pace, TICK};
use super::piloting::{Piloting, SessionRig};
use super::protocol::{Message, Pilot};
use super::recorder::Recorder;
use super::{Command, End, Ending, Feed, Notice, Options, Speed, State, Step, TextWatch, Update};
use crate::debug::{SourceStep, Stepper};
use crate::files::FileError;
use crate::files::eeprom::EepromFile;
use crate::hazards::is_of_wiring;
use crate::{
    Board, EngineKind, Event, Input, InputError, Lines, LoadError, PinSet, Program, Stop, Watch,
};

/// A running board publishes its state about once a frame.
const STATE_INTERVAL: Duration = Duration::from_millis(15);

#[derive(Clone, Copy, PartialEq)]
enum Motion {
    Paused,
    Running,
    ToLine,
    ToTime(Cycles),
}

/// A live board, as [`Remote::call`](super::Remote::call) sees it.
pub struct Session {
    board: Board,
    /// Bytes printed since the board was loaded.
    serial_bytes: u64,
    /// How many of the board's hazards have been passed on.
    hazards_told: usize,
    inbox: Inbox,
    outbox: Outbox,
    recorder: Recorder,
    history: Option<History>,
    /// After a rewind, the latest moment that the board has seen.
    future: Option<Cycles>,
    motion: Motion,
    speed: Speed,
    pace: Pace,
    ending: Ending,
    text_watch: TextWatch,
    feed: Option<Feed>,
    input_used_up: bool,
    edges: PinSet,
    breakpoints: Lines,
    debugger: Option<Debugger>,
    stepper: Stepper,
    /// Where each of the steps that led here began.
    trail: Vec<(Cycles, usize)>,
    next_pilot: Option<Pilot>,
    pub(super) piloting: Option<Piloting>,
    publishes_states: bool,
    /// When the state was published, if it may have changed since.
    stale_since: Option<Instant>,
    quitting: bool,
}

impl Session {
    pub(super) fn new(
        board: Board,
        options: Options,
        inbox: Inbox,
        outbox: Outbox,
    ) -> Result<Self, FileError> {
        let mut session = Self {
            recorder: Recorder::new(&board, options.vcd.as_deref(), options.eeprom)?,
            board,
            serial_bytes: 0,
            hazards_told: 0,
            inbox,
            outbox,
            history: options.history.then(History::default),
            future: None,
            motion: if options.paused { Motion::Paused } else { Motion::Running },
            speed: options.speed,
            pace: Pace::new(),
            ending: options.ending,
            text_watch: TextWatch::default(),
            feed: options.feed,
            input_used_up: false,
            edges: options.edges,
            breakpoints: Lines::None,
            debugger: None,
            stepper: Stepper::default(),
            trail: Vec::new(),
            next_pilot: None,
            piloting: None,
            publishes_states: options.states,
            stale_since: None,
            quitting: false,
        };
        session.prepare_board();
        session.publish();
        Ok(session)
    }

    /// The board, to look at.
    pub fn board(&self) -> &Board {
        &self.board
    }

    /// Whether time stands still.
    pub fn is_paused(&self) -> bool {
        self.motion == Motion::Paused
    }

    /// Changes the board in a way that is no [`Input`], as a debugger does. Time must not pass.
    pub fn edit<T>(&mut self, change: impl FnOnce(&mut Board) -> T) -> T {
        self.branch();
        let result = change(&mut self.board);
        self.recorder.eeprom_may_have_changed();
        self.forward_events();
        self.snapshot();
        result
    }

    /// [`Board::redraw`], now.
    #[doc(hidden)]
    pub fn redraw(&mut self, netlist: std::sync::Arc<unosim_circuit::Netlist>) {
        let stays = |(_, hazard): &&(_, unosim_circuit::Hazard)| !is_of_wiring(hazard.name);
        self.hazards_told = self.board.hazards().iter().filter(stays).count();
        self.edit(|board| board.redraw(netlist));
    }

    /// Does something to the board, now.
    pub fn apply(&mut self, input: Input) -> Result<(), InputError> {
        self.branch();
        let now = self.board.now();
        self.board.apply(input.clone())?;
        self.history.iter_mut().for_each(|history| history.log(now, &input));
        self.recorder.eeprom_may_have_changed();
        self.outbox.send(Update::Applied(now, Box::new(input)));
        self.forward_events();
        Ok(())
    }

    /// Replaces the board by [`Board::reprogrammed`], as an upload would.
    pub fn reprogram(
        &mut self,
        program: &Program,
        engine: Option<EngineKind>,
    ) -> Result<(), LoadError> {
        self.load(self.board.reprogrammed(program, engine)?);
        Ok(())
    }

    /// Brings the EEPROM's file up to date and hands it over; `next` follows the board instead.
    pub fn swap_eeprom_file(&mut self, next: Option<EepromFile>) -> Option<EepromFile> {
        let stored = self.recorder.store(&self.board, true);
        self.check(stored);
        self.recorder.swap_eeprom_file(next)
    }

    /// Ends the run, as [`End::Program`], on the very byte at which the watch finds a text.
    #[doc(hidden)]
    pub fn set_text_watch(&mut self, text_watch: TextWatch) {
        self.text_watch = text_watch;
        self.update_watch();
    }

    /// Carries out a command.
    pub fn obey(&mut self, command: Command) {
        let outcome = match command {
            Command::Apply(input) => self.apply(input),
            Command::Reprogram(program, engine) => {
                self.reprogram(&program, engine).map_err(|error| InputError(error.to_string()))
            }
            Command::Pause => return self.set_motion(Motion::Paused),
            Command::Resume => return self.set_motion(Motion::Running),
            Command::Step(Step::Line) if self.board.debugged().is_ok() => {
                return self.step_source(SourceStep::Into);
            }
            Command::Step(Step::Line) => return self.set_motion(Motion::ToLine),
            Command::Step(Step::Time(time)) => {
                return self.set_motion(Motion::ToTime(self.board.now().saturating_add(time)));
            }
            Command::SetSpeed(speed) => return self.speed = speed,
            Command::SetBreakpoints(lines) => {
                self.breakpoints = lines;
                return self.update_watch();
            }
            Command::Load(board) => return self.load(*board),
            Command::Rewind(to) => return self.rewind(to),
            Command::DismissPilot => return self.dismiss_pilot(),
        };
        if let Err(error) = outcome {
            self.outbox.send(Update::Refused(error));
        }
    }

    pub(super) async fn serve(mut self) -> Result<Board, FileError> {
        while !self.quitting {
            let Some(pilot) = self.next_pilot.take() else {
                poll_fn(|_| self.turn(Cycles::MAX)).await;
                continue;
            };
            self.piloting = Some(Piloting::default());
            pilot(&mut SessionRig(&mut self)).await;
            if self.piloting.take().is_some_and(|piloting| !piloting.dismissed) {
                self.set_motion(Motion::Paused);
            }
            self.update_watch();
            self.stale_since.get_or_insert_with(Instant::now);
        }
        // An earlier failure may not have been heard.
        self.recorder.eeprom_may_have_changed();
        let stored = self.recorder.store(&self.board, true);
        self.recorder.close_vcd(&self.board).and(stored).map(|()| self.board)
    }

    /// Handles one message, or waits a little, or runs a slice that ends by `limit`. Where a poll
    /// has to return, all the news is sent first.
    pub(super) fn turn(&mut self, limit: Cycles) -> Poll<Option<Stop>> {
        let turn = self.try_turn(limit);
        if turn.is_pending() {
            if self.stale_since.is_some() {
                self.publish();
            }
            self.outbox.flush();
        }
        turn
    }

    fn try_turn(&mut self, limit: Cycles) -> Poll<Option<Stop>> {
        let is_idle = self.is_paused() && self.inbox.messages.is_empty();
        if self.stale_since.is_some_and(|since| is_idle || since.elapsed() >= STATE_INTERVAL) {
            self.publish();
        }
        let stored = self.recorder.store(&self.board, is_idle);
        self.check(stored);
        let message = if !self.outbox.flush() {
            ready!(self.inbox.wait(Some(TICK)))
        } else if self.is_paused() {
            ready!(self.inbox.wait(None))
        } else if let Ok(message) = self.inbox.messages.try_recv() {
            Some(message)
        } else if self.inbox.is_out_of_time() {
            return Poll::Pending;
        } else {
            let Some(speed) = self.take_in_feed() else { return Poll::Ready(None) };
            match self.pace.allowance(self.board.now(), speed) {
                Some(allowed) => return Poll::Ready(Some(self.run_slice(allowed.min(limit)))),
                None => ready!(self.inbox.wait(Some(TICK))),
            }
        };
        message.into_iter().for_each(|message| self.handle(message));
        Poll::Ready(None)
    }

    fn handle(&mut self, message: Message) {
        match message {
            Message::Command(command) => self.obey(command),
            Message::Call(work) => work(self),
            Message::Tap(tap) => self.outbox.taps.push(tap),
            Message::Quit => {
                self.dismiss_pilot();
                self.quitting = true;
            }
        }
        self.stale_since.get_or_insert_with(Instant::now);
    }

    /// Gives the board the input that it asks for, and says how fast time may pass, if at all.
    fn take_in_feed(&mut self) -> Option<Speed> {
        if self.input_used_up && self.board.is_starved() {
            self.end(End::Input);
            return None;
        }
        let Some(feed) = self.feed.as_mut().filter(|_| self.board.wants_input()) else {
            return Some(self.speed);
        };
        match feed.next() {
            Portion::Bytes(bytes) => self.obey(Command::Apply(Input::Piped(bytes))),
            Portion::End => {
                (self.feed, self.input_used_up) = (None, true);
                self.obey(Command::Apply(Input::EndOfInput));
            }
            Portion::Coming => self.pace.restart(),
            // Running an idle board at max speed would only use the host's CPU.
            Portion::Late if self.speed == Speed::Max && self.board.is_starved() => {
                return Some(Speed::default());
            }
            Portion::Late => return Some(self.speed),
        }
        None
    }

    fn run_slice(&mut self, until: Cycles) -> Stop {
        self.branch();
        let step_end = if let Motion::ToTime(end) = self.motion { Some(end) } else { None };
        let snapshot_due = self.history.as_ref().and_then(History::due);
        let until = [step_end, snapshot_due, self.ending.after]
            .into_iter()
            .flatten()
            .fold(until, Cycles::min);
        let (from, started) = (self.board.now(), Instant::now());
        let stop = self.board.run(until);
        let stop = if self.passes(stop) { Stop::Event } else { stop };
        let was_looking = self.text_watch.is_looking();
        let program_over = self.forward_events() || stop == Stop::Crashed;
        let has_found = was_looking && !self.text_watch.is_looking();
        let now = self.board.now();
        self.pace.ran(now - from, started.elapsed());
        self.stale_since.get_or_insert(started);
        let has_come = |time: Option<Cycles>| time.is_some_and(|time| now >= time);
        if has_come(snapshot_due) {
            self.snapshot();
        }
        let is_for_debugger = program_over && self.has_debugger() && self.chip_has_stopped();
        if has_found || program_over && self.ending.with_program && !is_for_debugger {
            self.end(End::Program);
        } else if has_come(self.ending.after) {
            self.end(End::Time);
        } else if !matches!(stop, Stop::Reached | Stop::Event)
            || has_come(step_end)
            || is_for_debugger
            || (program_over && (self.motion == Motion::ToLine || self.stepper.is_stepping()))
        {
            self.set_motion(Motion::Paused);
            self.outbox.send(Update::Paused(stop));
            self.outbox.notify(Notice::Paused(stop));
        }
        stop
    }

    /// Passes the board's events on, and says whether the program has ended.
    fn forward_events(&mut self) -> bool {
        let (mut program_over, mut recorded) = (false, self.recorder.follow(&self.board));
        // A bare-metal program may set a timer going and halt; `after` is for watching it.
        let outlasts_halt = self.ending.after.is_some() && self.board.has_halted_with_waveforms();
        for (at, event) in self.board.take_events() {
            recorded = recorded.and_then(|()| self.recorder.record(at, &event));
            self.piloting.iter_mut().for_each(|piloting| piloting.events.push((at, event.clone())));
            match event {
                Event::Edge { pin, .. } if !self.edges.contains(pin) => continue,
                Event::Serial { byte, voice } => {
                    self.text_watch.hear(byte, voice);
                    self.serial_bytes += 1;
                    self.outbox.notify(Notice::Serial(byte));
                }
                Event::Interrupted { .. } if self.ending.survives_break => {
                    self.ending.with_program = false
                }
                Event::Ended { status } => {
                    program_over = status.is_some() || !outlasts_halt;
                    self.outbox.notify(Notice::Ended(status));
                }
                _ => {}
            }
            self.outbox.send(Update::Event(at, event));
        }
        if let Some(new @ [_, ..]) = self.board.hazards().get(self.hazards_told..) {
            self.outbox.warn(new);
        }
        self.hazards_told = self.board.hazards().len();
        self.check(recorded);
        program_over
    }

    fn load(&mut self, board: Board) {
        self.leave_timeline();
        (self.board, self.serial_bytes, self.hazards_told, self.future) = (board, 0, 0, None);
        self.history.iter_mut().for_each(History::clear);
        self.outbox.send(Update::Loaded);
        self.set_motion(if self.is_paused() { Motion::Paused } else { Motion::Running });
        self.prepare_board();
    }

    fn prepare_board(&mut self) {
        self.arm_traps();
        self.update_watch();
        self.forward_events();
        self.snapshot();
    }

    fn rewind(&mut self, to: Cycles) {
        let Some(range) = self.history_range() else { return };
        let to = to.clamp(*range.start(), *range.end());
        let Some(moment) = self.history.as_ref().and_then(|history| history.recall(to)) else {
            return;
        };
        self.leave_timeline();
        (self.board, self.serial_bytes) = (moment.board, moment.serial_bytes);
        (self.future, self.hazards_told) = (Some(*range.end()), self.board.hazards().len());
        self.arm_traps();
        self.set_motion(Motion::Paused);
        self.outbox.send(Update::Rewound { to: self.board.now(), serial_bytes: self.serial_bytes });
    }

    /// The moments that the board can be rewound to.
    pub fn history_range(&self) -> Option<std::ops::RangeInclusive<Cycles>> {
        Some(self.history.as_ref()?.earliest()?..=self.future.unwrap_or(self.board.now()))
    }

    fn leave_timeline(&mut self) {
        self.trail.clear();
        self.dismiss_pilot();
        self.recorder.eeprom_may_have_changed();
        let closed = self.recorder.close_vcd(&self.board);
        self.check(closed);
    }

    /// Gives up the future that a rewind left behind.
    fn branch(&mut self) {
        if self.future.take().is_some() {
            self.history.iter_mut().for_each(|history| history.cut(self.board.now()));
            self.outbox.send(Update::Branched);
        }
    }

    fn snapshot(&mut self) {
        self.history
            .iter_mut()
            .for_each(|history| history.snapshot(&self.board, self.serial_bytes));
    }

    pub(super) fn take_pilot(&mut self, pilot: Pilot) {
        self.dismiss_pilot();
        self.next_pilot = Some(pilot);
    }

    /// Such a pilot would never let a poll return.
    pub(super) fn take_blocking_pilot(&mut self, pilot: Pilot) {
        if self.inbox.may_block() {
            return self.take_pilot(pilot);
        }
        self.outbox.send(Update::Refused(InputError("this pilot needs a thread".into())));
    }

    fn dismiss_pilot(&mut self) {
        self.next_pilot = None;
        self.piloting.iter_mut().for_each(|piloting| piloting.dismissed = true);
    }

    fn set_motion(&mut self, motion: Motion) {
        if !self.has_debugger() {
            self.stepper.rest(&mut self.board);
        }
        if motion != Motion::Paused {
            self.trail.clear();
        }
        self.motion = motion;
        self.pace.restart();
        self.update_watch();
    }

    pub(super) fn update_watch(&mut self) {
        let pilots =
            self.piloting.as_ref().map(|piloting| piloting.watch.clone()).unwrap_or_default();
        let edges =
            if self.recorder.wants_edges() { PinSet::ALL } else { self.edges | pilots.edges };
        let lines =
            if self.motion == Motion::ToLine { Lines::All } else { self.breakpoints.clone() };
        let stop_on_serial = pilots.stop_on_serial || self.text_watch.is_looking();
        self.board.set_watch(Watch { edges, lines, stop_on_serial, ..pilots });
    }

    fn check(&mut self, written: Result<(), FileError>) {
        if let Err(error) = written {
            self.end(End::File(Box::new(error)));
        }
    }

    /// Each reason is given once, so that a window can let the board go on.
    fn end(&mut self, end: End) {
        if matches!(end, End::Time) {
            self.ending.after = None;
        }
        self.set_motion(Motion::Paused);
        self.outbox.send(Update::Ended(end));
    }

    fn publish(&mut self) {
        self.stale_since = None;
        if self.publishes_states {
            let (paused, piloted) = (self.is_paused(), self.piloting.is_some());
            let (speed, history) = (self.speed, self.history_range());
            let state = State { paused, piloted, speed, history, ..State::of(&self.board) };
            let inspector = self.board.inspector_hiding(self.stepper.position(&self.board).1);
            self.outbox.publish(state, self.board.circuit().clone(), inspector);
        }
    }
}
