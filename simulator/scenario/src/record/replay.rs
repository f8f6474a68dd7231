//! Playing recorded inputs on a fresh board, and noting what it answers between them.

use std::hash::{DefaultHasher, Hash, Hasher};

use unosim_board::{
    Board, BoardTime, Cycles, Eeprom, Event, Input, Level, Pin, PinSet, Pwm, Stop, Watch,
};

use unosim_circuit::{Placed, Quantity};

use super::{RecordError, Timeline};

/// A stretch keeps its first few lines and edges, and its last line.
const KEPT_LINES: usize = 5;
const KEPT_EDGES: usize = 4;
const KEPT_LINE_BYTES: usize = 120;

/// Edges that are closer than this are a signal, and no longer single events.
const SLOW_MS: u64 = 25;

pub struct Replay {
    pub stretches: Vec<Stretch>,
    /// What the program left in the EEPROM, if it wrote there.
    pub eeprom: Option<(Eeprom, Vec<u16>)>,
    /// A digest of all the output, and of what the displays show at the end.
    output: u64,
}

/// Inputs, and the time from them to the next.
pub struct Stretch {
    pub start: Cycles,
    pub end: Cycles,
    pub inputs: Vec<Input>,
    /// Lines of output and when each ended, with the line end if they have one.
    pub lines: Vec<(Cycles, Vec<u8>)>,
    /// The messages of the program's errors, and when each came.
    pub errors: Vec<(Cycles, String)>,
    /// The pins that the chip drives at its end.
    pub outputs: Vec<Output>,
    /// The parts' readings at its end: the id, the reading and its value.
    pub readings: Vec<(String, &'static Quantity, f64)>,
    /// The text on each display at its end, by id.
    pub texts: Vec<(String, Vec<String>)>,
}

pub struct Output {
    pub pin: Pin,
    pub level: Level,
    /// Its first edges in the stretch, if those are slow.
    pub edges: Vec<(Cycles, Level)>,
    pub last_edge: Option<Cycles>,
    /// A fast, regular wave that it ends with, and since when that has been so.
    pub wave: Option<(Pwm, Cycles)>,
}

#[derive(Default)]
struct Follower {
    first: Vec<(Cycles, Level)>,
    /// The last four edges, newest first.
    last: [Cycles; 4],
    regular_since: Cycles,
}

impl Follower {
    fn edge(&mut self, at: Cycles, level: Level) {
        let [newest, second, third, _] = self.last;
        let (now, before) = ((at - newest).0, (second - third).0);
        // An interrupt may delay an edge by some microseconds.
        if now.abs_diff(before) > (at - second).0 / 300 {
            self.regular_since = at;
        }
        self.last = [at, newest, second, third];
        if self.first.len() < KEPT_EDGES {
            self.first.push((at, level));
        }
    }

    fn output(&mut self, board: &Board, pin: Pin) -> Output {
        let slow = Cycles::from_millis(SLOW_MS);
        let mut edges = std::mem::take(&mut self.first);
        let last_edge = (!edges.is_empty()).then_some(self.last[0]);
        if edges.windows(2).any(|pair| pair[1].0 - pair[0].0 < slow) {
            edges.clear();
        }
        let pwm = board.pwm(pin);
        let is_fast = pwm.frequency.is_some_and(|hertz| hertz * slow.seconds() > 1.0);
        Output {
            pin,
            level: board.level(pin),
            edges,
            last_edge,
            wave: is_fast.then_some((pwm, self.regular_since)),
        }
    }
}

impl Replay {
    pub fn of(mut board: Board, inputs: &Timeline, end: Cycles) -> Result<Self, RecordError> {
        board.set_watch(Watch { edges: PinSet::ALL, ..Watch::default() });
        let mut listener = Listener::default();
        let mut moments: Vec<_> =
            inputs.chunk_by(|a, b| a.0 == b.0).map(|group| (group[0].0, group)).collect();
        if moments.first().is_none_or(|(at, _)| *at > Cycles::ZERO) {
            moments.insert(0, (Cycles::ZERO, &[]));
        }
        let ends = moments.iter().skip(1).map(|(at, _)| *at).chain([end]);
        let mut stretches = Vec::new();
        for (&(start, group), end) in moments.iter().zip(ends) {
            let inputs: Vec<_> = group.iter().map(|(_, input)| input.clone()).collect();
            inputs
                .iter()
                .try_for_each(|input| board.apply(input.clone()))
                .map_err(RecordError::new)?;
            stretches.push(listener.stretch(&mut board, start, end, inputs));
        }
        for part in board.circuit().parts() {
            let text = part.text();
            let pixels = part.pixels().filter(|_| text.is_none());
            (text, pixels.as_ref().map(|it| it.colors())).hash(&mut listener.output);
        }
        let eeprom = (!listener.written.is_empty())
            .then(|| (board.eeprom(), listener.written.into_iter().collect()));
        Ok(Self { stretches, eeprom, output: listener.output.finish() })
    }

    /// Whether both printed the same, and left the same on the pins and in the EEPROM.
    pub fn answers_like(&self, other: &Self) -> bool {
        let pins = |replay: &Self| {
            let outputs = replay.stretches.last().into_iter().flat_map(|stretch| &stretch.outputs);
            let state =
                |it: &Output| it.wave.map_or(f64::from(it.level.is_high()), |(pwm, _)| pwm.duty);
            outputs.map(|it| (it.pin, (state(it) * 100.0).round() as u8)).collect::<Vec<_>>()
        };
        self.output == other.output && self.eeprom == other.eeprom && pins(self) == pins(other)
    }
}

#[derive(Default)]
struct Listener {
    followers: [Follower; Pin::COUNT],
    output: DefaultHasher,
    written: std::collections::BTreeSet<u16>,
    /// The end of the line being printed, and when its last byte came.
    line: (Cycles, Vec<u8>),
}

impl Listener {
    fn stretch(
        &mut self,
        board: &mut Board,
        start: Cycles,
        end: Cycles,
        inputs: Vec<Input>,
    ) -> Stretch {
        let (mut lines, mut errors) = (Vec::new(), Vec::new());
        let mut stop = Stop::Event;
        while !matches!(stop, Stop::Reached | Stop::Crashed) {
            stop = board.run(end);
            for (at, event) in board.take_events() {
                match event {
                    Event::Serial { byte, .. } => self.hear(at, byte, &mut lines),
                    Event::Edge { pin, level } => self.followers[pin.index()].edge(at, level),
                    Event::EepromWritten { address } => drop(self.written.insert(address)),
                    Event::Failed(failure) => {
                        errors.push((at, failure.printed.unwrap_or(failure.message)))
                    }
                    _ => {}
                }
            }
        }
        // A prompt has no line end.
        if self.line.0 + Cycles::from_millis(SLOW_MS) < board.now() {
            self.end_line(&mut lines);
        }
        let outputs =
            Pin::all().zip(&mut self.followers).map(|(pin, follower)| follower.output(board, pin));
        // The serial port's pins are recorded as text, not as edges.
        let outputs =
            outputs.filter(|it| it.pin.number() > 1 && board.pin(it.pin).is_output()).collect();
        // An unwired part tells nothing of the program.
        let is_wired = |it: &Placed| {
            it.legs().any(|leg| it.settings.is_wired(leg) && !it.role(leg).is_power())
        };
        let parts = || board.circuit().parts().filter(|part| is_wired(part.placed()));
        let readings = parts().flat_map(|part| {
            let readings = part.kind().readings.iter();
            readings.filter_map(move |it| Some((part.id().to_owned(), it, part.value(it.name)?)))
        });
        let readings = readings.collect();
        let texts = parts().filter_map(|part| Some((part.id().to_owned(), part.text()?))).collect();
        Stretch {
            start,
            end: if stop == Stop::Crashed { board.now() } else { end },
            inputs,
            lines,
            errors,
            outputs,
            readings,
            texts,
        }
    }

    fn hear(&mut self, at: Cycles, byte: u8, lines: &mut Vec<(Cycles, Vec<u8>)>) {
        self.output.write_u8(byte);
        if byte != b'\r' && self.line.1.len() < KEPT_LINE_BYTES {
            self.line.0 = at;
            self.line.1.push(byte);
        }
        if byte == b'\n' {
            self.end_line(lines);
        }
    }

    fn end_line(&mut self, lines: &mut Vec<(Cycles, Vec<u8>)>) {
        let line = std::mem::take(&mut self.line);
        if !line.1.trim_ascii().is_empty() {
            lines.truncate(KEPT_LINES);
            lines.push(line);
        }
    }
}
