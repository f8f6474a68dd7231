//! Keeping the board wired as the open program's circuit is drawn.

use std::path::Path;
use std::sync::Arc;

use unosim_board::live::Update;
use unosim_board::{Pin, Program, Source};
use unosim_circuit::{Circuit, Diagram, Netlist, PartState};

use super::App;
use crate::model::action::Action;
use crate::model::drawing::carry_controls;
use crate::model::file_name;
use crate::model::loader::Wiring;
use crate::model::notices::{Notice, Tone, Topic};
use crate::panels::test::Activity;

/// How the board stands to the drawing.
pub(super) struct Wired {
    /// The drawing that the board was last given.
    drawn: Arc<Netlist>,
    /// Whether the board is still that of the program that was open before.
    is_strangers: bool,
    /// Whether that program and the open one have nothing wired, so that the sliders can stay.
    were_both_bare: bool,
    /// The user's own circuit, while a scenario has the board.
    before_test: Option<Circuit>,
    /// Whether the board has gone on from a moment at which it may have had other wiring.
    has_branched: bool,
}

impl Wired {
    pub fn new(drawn: &Arc<Netlist>) -> Self {
        Self {
            drawn: Arc::clone(drawn),
            is_strangers: false,
            were_both_bare: false,
            before_test: None,
            has_branched: false,
        }
    }

    pub fn follow(&mut self, update: &Update) {
        self.has_branched |= matches!(update, Update::Branched);
    }
}

impl App {
    /// Another program has been opened. `was_bare` is about the circuit of the one before.
    pub(super) fn expect_board(&mut self, was_bare: bool) {
        let circuit = &self.document.circuit;
        let were_both_bare = was_bare && circuit.is_bare();
        self.wired = Wired { is_strangers: true, were_both_bare, ..Wired::new(circuit.netlist()) };
        self.tell_of_diagram();
    }

    /// A board for the open program has been installed.
    pub(super) fn board_has_come(&mut self, runs_scenario: bool) {
        (self.runs_scenario, self.breakpoints.is_sure) = (runs_scenario, false);
        self.wired.is_strangers = false;
        self.wired.before_test.take_if(|_| !runs_scenario);
    }

    /// Remembers where the controls stand, since a scenario is about to take the board.
    pub(super) fn set_circuit_aside(&mut self) {
        if !self.runs_scenario && !self.wired.is_strangers {
            self.wired.before_test = Some(self.simulation.circuit.clone());
        }
    }

    /// The wiring of the next board: the drawing, with its controls where they stand.
    pub(super) fn next_wiring(&self) -> Wiring {
        let Wired { drawn: before, is_strangers, were_both_bare, before_test, .. } = &self.wired;
        let drawn = self.document.circuit.netlist();
        let board = before_test.as_ref().unwrap_or(&self.simulation.circuit);
        let standing = |part: PartState, control: &str| part.value(control);
        match is_strangers {
            true => Wiring { netlist: Arc::clone(drawn), keeps_probes: *were_both_bare },
            false => Wiring {
                netlist: carry_controls(drawn, before, board, standing),
                keeps_probes: true,
            },
        }
    }

    /// Rewires the board once the drawing has changed. The program goes on.
    pub(super) fn follow_circuit(&mut self) {
        if self.loader.is_busy() {
            return;
        }
        // The open program was not loaded, but its circuit is the one to be worked on.
        if self.wired.is_strangers {
            self.wired.is_strangers = false;
            return self.load_prompt();
        }
        let drawn = Arc::clone(self.document.circuit.netlist());
        let has_branched = std::mem::take(&mut self.wired.has_branched) && !self.runs_scenario;
        let before = std::mem::replace(&mut self.wired.drawn, Arc::clone(&drawn));
        let is_rewired =
            !Arc::ptr_eq(&drawn, &before) && !drawn.diagram().is_wired_like(before.diagram());
        if !is_rewired && !has_branched {
            return;
        }
        if is_rewired && matches!(self.recording.activity(), Activity::Recording { .. }) {
            self.stop_recording();
            let (title, text) = ("The recording has ended", "A test has one circuit throughout.");
            self.simulation.notices.add(Notice::new(Tone::News, Topic::Other, title, text));
        }
        // A test must not be helped to pass.
        if self.runs_scenario {
            return self.restart();
        }
        // What the user has connected by hand would override the new wire.
        let newly_wired = drawn.wired_pins() & !before.wired_pins();
        for pin in Pin::all().filter(|pin| newly_wired >> pin.number() & 1 != 0) {
            if matches!(
                self.simulation.state.by_hand[pin.index()],
                Source::Level(_) | Source::Analog(_)
            ) {
                self.simulation.connect(pin, Source::Open);
            }
        }
        let was_redrawn = self.simulation.remote().call(move |session| {
            let board = session.board().circuit();
            let is_due = is_rewired || !board.netlist().is_wired_like(&drawn);
            if is_due {
                // A part whose settings stay the same keeps its state.
                let start = |part: PartState, control: &str| part.placed().start_of(control);
                session.redraw(carry_controls(&drawn, &before, board, start));
            }
            is_due
        });
        if was_redrawn == Some(true) {
            self.simulation.notices.withdraw_wiring_hazards();
        }
    }

    fn load_prompt(&mut self) {
        let (program, engine) = (Program::prompt(self.firmware().clone()), self.engine);
        let netlist = Arc::clone(self.document.circuit.netlist());
        let wiring = Wiring { netlist, keeps_probes: self.wired.were_both_bare };
        self.load_quietly(move |builder| builder.build(&program, engine, wiring));
    }

    pub(super) fn draw(&mut self, diagram: Diagram) {
        let changed = self.document.circuit.change_to(diagram);
        self.succeeded("The circuit was not changed", changed);
    }

    pub(super) fn tell_of_diagram(&mut self) {
        self.simulation.notices.withdraw(Topic::Diagram);
        self.document
            .circuit
            .complaint
            .iter()
            .for_each(|it| self.simulation.notices.add(it.clone()));
    }

    pub(super) fn diagram_changed_on_disk(&mut self, path: &Path) {
        let circuit = &self.document.circuit;
        if circuit.path.is_some() && !circuit.is_outdated() && circuit.complaint.is_none() {
            return;
        }
        if !circuit.is_edited() || circuit.is_in(path) {
            return self.take_diagram(path);
        }
        if circuit.path.is_none() || circuit.is_outdated() {
            let title = format!("{} has changed on disk", file_name(path));
            let text =
                "Your circuit is still here. Save keeps a copy of the file, and replaces it.";
            let notice = Notice::new(Tone::Hint, Topic::Diagram, title, text);
            let take = Action::TakeDiagram(path.into());
            self.simulation.notices.add(notice.offering("Take the file", take));
        }
    }

    /// Takes the circuit in a file, and starts the program on it. Unsaved edits become a draft.
    pub(super) fn take_diagram(&mut self, path: &Path) {
        let circuit = &self.document.circuit;
        if circuit.is_edited() && !circuit.is_in(path) && !self.shelve_edits() {
            return;
        }
        let before = Arc::clone(self.document.circuit.netlist());
        self.document.circuit.take_file(path);
        self.tell_of_diagram();
        self.keep_watching();
        let drawn = self.document.circuit.netlist();
        if drawn.diagram().is_wired_like(before.diagram()) {
            return;
        }
        self.wired = Wired { is_strangers: true, ..Wired::new(drawn) };
        self.panels.canvas.reset();
        match (self.runs_scenario, self.document.is_edited()) {
            (true, _) => self.play_test(),
            (false, false) => self.run(),
            // Running the edits would save a sketch that the user has not saved.
            (false, true) => self.restart(),
        }
    }
}
