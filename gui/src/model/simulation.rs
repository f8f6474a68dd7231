//! The window's end of the live board: its latest state, and what is kept of its past.

use std::collections::VecDeque;
use std::time::Duration;

use unosim_board::chip::NoAnalog;
use unosim_board::circuit::Circuit;
use unosim_board::debug::SourceStep;
use unosim_board::files::FileError;
use unosim_board::live::{Command, End, Live, Options, Remote, State, Step, Update};
use unosim_board::{
    Board, BoardTime, Cycles, EEPROM_SIZE, Event, Failure, Input, Pin, PinSet, Program, Source,
    Status, Voice,
};
use web_time::Instant;

use super::console::Console;
use super::monitor::Monitor;
use super::notices::{Notice, Notices, Tone, Topic};
use super::readings::Readings;
use super::sight::Sight;
use super::traces::Traces;
use super::unsent::Unsent;

/// How long one frame may spend on updates. The board waits for a window that lags.
const BUDGET: Duration = Duration::from_millis(5);

/// How long the TX and RX lights stay on after a byte.
const FLASH: Duration = Duration::from_millis(70);

/// What is kept of the run of one board.
#[derive(Default)]
pub struct Past {
    pub console: Console,
    pub traces: Traces,
    pub readings: Readings,
    /// The latest writes to the EEPROM, oldest first.
    pub eeprom_writes: VecDeque<(Cycles, u16)>,
    /// The error that stopped the program, and its time.
    pub failure: Option<(Cycles, Failure)>,
    last_input: Cycles,
    rewound_to: Option<Cycles>,
}

impl Past {
    fn note_eeprom_write(&mut self, at: Cycles, address: u16) {
        if self.eeprom_writes.len() == 4 * EEPROM_SIZE {
            self.eeprom_writes.pop_front();
        }
        self.eeprom_writes.push_back((at, address));
    }

    fn cut(&mut self, at: Cycles) {
        self.console.branch(at);
        self.traces.cut(at);
        self.readings.cut(at);
        self.eeprom_writes.retain(|(time, _)| *time <= at);
        self.failure.take_if(|(time, _)| *time > at);
        self.last_input = self.last_input.min(at);
    }
}

pub struct Simulation {
    live: Live,
    pub state: State,
    pub circuit: Circuit,
    pub past: Past,
    pub notices: Notices,
    /// What can be seen of a compiled program.
    pub sight: Option<Sight>,
    pub monitor: Monitor,
    /// What suits the program. The user's choices last until this changes.
    usual_monitor: Monitor,
    /// Keys on their way to the board, and what to show once they are there.
    echoes: VecDeque<(Vec<u8>, String)>,
    unsent: Unsent,
    /// Whether the state's program is another since [`Simulation::take_new_program`].
    has_new_program: bool,
    has_new_board: bool,
    sent_at: Option<Instant>,
    received_at: Option<Instant>,
    /// Rewinds go one at a time, so that a drag can't queue up more than the board can replay.
    is_rewinding: bool,
    next_rewind: Option<Cycles>,
}

impl Simulation {
    pub fn new(board: Board, options: Options) -> Result<Self, FileError> {
        let (state, circuit) = (State::of(&board), board.circuit().clone());
        let monitor = Monitor::usual(&state.program, circuit.diagram());
        Ok(Self {
            sight: board.inspector().map(Sight::new),
            monitor,
            usual_monitor: monitor,
            echoes: VecDeque::new(),
            unsent: Unsent::default(),
            has_new_program: true,
            has_new_board: false,
            #[cfg(not(target_family = "wasm"))]
            live: Live::spawn(board, options)?,
            #[cfg(target_family = "wasm")]
            live: Live::polled(board, options)?,
            state,
            circuit,
            past: Past::default(),
            notices: Notices::default(),
            sent_at: None,
            received_at: None,
            is_rewinding: false,
            next_rewind: None,
        })
    }

    pub fn finish(self) -> Result<Board, FileError> {
        self.live.finish()
    }

    /// Lets the board run, which in a browser has no thread.
    #[cfg(target_family = "wasm")]
    pub fn poll(&self, budget: Duration) {
        self.live.poll(budget);
    }

    pub fn remote(&self) -> &Remote {
        self.live.remote()
    }

    pub fn send(&self, command: Command) {
        self.live.send(command);
    }

    pub fn apply(&self, input: Input) {
        self.send(Command::Apply(input));
    }

    /// Sends keys. Their echo appears in its place among the board's output.
    pub fn type_keys(&mut self, keys: Vec<u8>, echo: String) {
        if self.monitor.echoes {
            self.echoes.push_back((keys.clone(), echo));
        }
        self.apply(Input::Keys(keys));
    }

    /// A compiled program that has come onto the board since the last call.
    pub fn take_new_program(&mut self) -> Option<Program> {
        std::mem::take(&mut self.has_new_program).then(|| self.state.program.clone())
    }

    /// Why a compiled program's lines and variables can't be seen, if they can't.
    pub fn why_no_source(&self) -> Option<String> {
        match self.state.program.debug_info() {
            Err(reason) => Some(reason.into()),
            Ok(_) if self.sight.is_none() => {
                Some("only the avr engine shows a compiled program's lines and variables".into())
            }
            Ok(_) => None,
        }
    }

    pub fn connect(&self, pin: Pin, source: Source) {
        self.apply(Input::Connect { pin, source });
    }

    pub fn toggle_pause(&self) {
        self.send(if self.state.paused { Command::Resume } else { Command::Pause });
    }

    /// Runs one line; where there are no lines, one instruction or a millisecond. Only a compiled
    /// program's lines have a step out and a step back.
    pub fn step(&self, kind: SourceStep) {
        let is_forward = matches!(kind, SourceStep::Over | SourceStep::Into);
        let step = match self.state.status {
            _ if !is_forward && self.why_no_source().is_some() => return,
            _ if !is_forward => return self.remote().step_source(kind),
            Status::AtPrompt | Status::Ended | Status::Crashed => {
                Step::Time(Cycles::from_millis(1))
            }
            _ if self.state.program.is_inspectable() => Step::Line,
            _ if self.why_no_source().is_none() => return self.remote().step_source(kind),
            _ => return self.step_instruction(),
        };
        self.send(Command::Step(step));
    }

    /// A sleeping chip first sleeps until it wakes; a copy of it tells how long that takes.
    pub fn step_instruction(&self) {
        let sleeper = self.state.chip.as_ref().filter(|chip| chip.is_asleep() && !chip.is_halted());
        let time = sleeper.map_or(Cycles(1), |chip| {
            let mut copy = chip.clone();
            copy.step(&mut NoAnalog);
            copy.now() - chip.now()
        });
        self.send(Command::Step(Step::Time(time)));
    }

    pub fn rewind(&mut self, to: Cycles) {
        if std::mem::replace(&mut self.is_rewinding, true) {
            self.next_rewind = Some(to);
        } else {
            self.send(Command::Rewind(to));
        }
    }

    pub fn is_transmitting(&self) -> bool {
        self.sent_at.is_some()
    }

    pub fn is_receiving(&self) -> bool {
        self.received_at.is_some()
    }

    /// Takes in the board's news, and shows each update to `listener` too.
    pub fn pump(&mut self, ctx: &egui::Context, mut listener: impl FnMut(&Update)) {
        let started = Instant::now();
        let state = self.live.take_state();
        if let Some(circuit) = self.live.take_circuit() {
            self.circuit = circuit;
        }
        let inspector = self.live.take_inspector();
        let (mut batch, mut was_reloaded, mut has_news) = (Vec::new(), false, false);
        let is_drained = loop {
            batch.extend(self.live.updates().take(1024));
            if batch.is_empty() {
                break true;
            }
            has_news = true;
            for update in batch.drain(..) {
                was_reloaded |= matches!(update, Update::Loaded | Update::Rewound { .. });
                listener(&update);
                self.digest(update, started);
            }
            self.past.console.catch_up();
            if started.elapsed() > BUDGET {
                ctx.request_repaint();
                break false;
            }
        };
        // An update that is still to come might withdraw them.
        if is_drained {
            for (at, hazard) in self.live.take_hazards() {
                self.notices.add(Notice::of_hazard(at, &hazard));
            }
        }
        if let Some(state) = state {
            // Otherwise the state and the updates may be of different boards.
            if is_drained && !was_reloaded && self.past.rewound_to.is_none() {
                self.past.traces.observe(&state, self.past.last_input);
            }
            if state.queued_input < self.state.queued_input {
                self.received_at = Some(started);
            }
            self.adopt(state);
        }
        if let Some(bytes) = self.unsent.follow(self.live.remote(), &self.state, has_news) {
            self.past.console.show_unsent(bytes);
        }
        // An inspector may come a moment before its state.
        let can_be_seen = self.state.program.lang().is_none() && self.state.chip.is_some();
        self.sight = inspector.map(Sight::new).or(self.sight.take().filter(|_| can_be_seen));
        for light in [&mut self.sent_at, &mut self.received_at] {
            light.take_if(|since| since.elapsed() > FLASH);
            if light.is_some() {
                ctx.request_repaint_after(FLASH);
            }
        }
        if let Some(to) = self.next_rewind.take() {
            self.rewind(to);
        }
    }

    fn adopt(&mut self, state: State) {
        let image = |state: &State| state.program.flash_image().map(std::ptr::from_ref);
        let is_new = image(&state) != image(&self.state);
        (self.has_new_program, self.state) = (self.has_new_program || is_new, state);
        if std::mem::take(&mut self.has_new_board) || is_new {
            let usual = Monitor::usual(&self.state.program, self.circuit.diagram());
            if std::mem::replace(&mut self.usual_monitor, usual) != usual {
                self.monitor = usual;
            }
        }
    }

    fn digest(&mut self, update: Update, wall: Instant) {
        match update {
            Update::Event(at, event) => self.happened(at, event, wall),
            Update::Applied(at, input) => self.applied(at, *input, wall),
            Update::Refused(error) => self.notices.add(Notice::error("That can't be done", error)),
            Update::Loaded => {
                (self.past, self.has_new_board) = (Past::default(), true);
                (self.is_rewinding, self.next_rewind) = (false, None);
                self.notices.withdraw_run_from(Cycles::ZERO);
            }
            Update::Rewound { to, serial_bytes } => {
                self.is_rewinding = false;
                self.past.rewound_to = Some(to);
                self.past.console.rewind(to, serial_bytes);
            }
            Update::Branched => {
                if let Some(at) = self.past.rewound_to.take() {
                    self.past.cut(at);
                    self.notices.withdraw_run_from(at + Cycles(1));
                }
            }
            Update::Ended(End::File(error)) => {
                self.notices.add(Notice::new(
                    Tone::Error,
                    Topic::Other,
                    "The board has paused",
                    error,
                ));
            }
            Update::Paused(_) | Update::Ended(_) => {}
        }
    }

    fn happened(&mut self, at: Cycles, event: Event, wall: Instant) {
        let past = &mut self.past;
        match event {
            Event::Serial { byte, voice } => {
                self.sent_at = Some(wall);
                past.console.push(at, byte);
                if voice == Voice::Program {
                    past.readings.push(at, byte);
                }
            }
            Event::Edge { pin, level } => past.traces.of_mut(pin).push_edge(at, level),
            Event::EepromWritten { address } => past.note_eeprom_write(at, address),
            Event::Warning(warning) => {
                Notice::of_warning(at, &warning).into_iter().for_each(|it| self.notices.add(it))
            }
            Event::Failed(failure) => {
                let is_compiled = self.state.program.lang().is_none();
                self.notices.add(Notice::of_failure(at, &failure, is_compiled));
                past.failure = Some((at, *failure));
            }
            Event::Prompt(text) => past.console.push_aside(at, &text),
            Event::Restarted => {
                past.failure = None;
                past.console.show_unsent(Vec::new());
            }
            Event::Interrupted { .. } | Event::Ended { .. } => {}
        }
    }

    fn applied(&mut self, at: Cycles, input: Input, wall: Instant) {
        self.past.last_input = at;
        match input {
            Input::Keys(keys) => {
                self.received_at = Some(wall);
                // Other keys come from a scenario or a port.
                if let Some(index) = self.echoes.iter().position(|(typed, _)| *typed == keys)
                    && let Some((_, echo)) = self.echoes.drain(..=index).next_back()
                {
                    self.past.console.push_echo(at, &echo);
                }
            }
            Input::Piped(_) => self.received_at = Some(wall),
            Input::Connect { pin, source } => {
                self.past.traces.of_mut(pin).push_source(at, source);
                self.notices.withdraw_hints(PinSet::of(pin));
            }
            Input::AddPart(part) => self.notices.withdraw_hints(part.pins()),
            Input::WriteEeprom { address, bytes } => {
                (address..)
                    .take(bytes.len())
                    .for_each(|address| self.past.note_eeprom_write(at, address));
            }
            _ => {}
        }
    }
}
