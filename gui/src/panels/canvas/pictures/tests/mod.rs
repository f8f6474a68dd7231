//! Pictures on a screen of their own, with a real circuit behind them.

mod footprints;
mod looks;
mod mouse;

use egui::emath::Rot2;
use egui::{Pos2, pos2, vec2};
use egui_kittest::Harness;
use unosim_board::live::Options;
use unosim_board::{Board, EngineKind, Program, Setup};
use unosim_circuit::{Diagram, Part};

use super::*;

/// The id of the part under test.
const ID: &str = "it";

fn part_of(entry: &Entry) -> Part {
    entry.attrs.iter().fold(Part::new(ID, entry.type_name), |it, attr| it.with_attr(attr.0, attr.1))
}

/// A part for each entry of the palette, and for each name of each kind.
fn every_form() -> impl Iterator<Item = Part> {
    let kinds = unosim_parts::kinds().iter();
    let names = kinds.flat_map(|kind| kind.types.iter().chain([&kind.name]));
    catalog().map(part_of).chain(names.map(|name| Part::new(ID, name)))
}

/// The part if it is known, and a board unless it is one.
fn diagram_of(part: &Part) -> Diagram {
    let Some(kind) = part.kind(unosim_parts::kinds()) else { return Diagram::new("uno") };
    let mut diagram = if kind.is_board() { Diagram::default() } else { Diagram::new("uno") };
    diagram.add(part.clone());
    diagram
}

/// A board that stands still, so that only the mouse changes anything.
fn simulate(diagram: Diagram) -> Simulation {
    let setup = Setup { engine: Some(EngineKind::Native), ..Setup::default() };
    let mut board = Board::new(&Program::basic("DO:DELAY 50:LOOP").unwrap(), &setup).unwrap();
    board.wire(diagram).unwrap();
    Simulation::new(board, Options { paused: true, ..Options::default() }).unwrap()
}

struct Bench {
    part: Part,
    simulation: Simulation,
    placement: Placement,
    memory: Memory,
    /// Whether the rows for the inspector are shown too.
    has_card: bool,
}

impl Bench {
    fn open(part: Part, degrees: f32) -> Harness<'static, Self> {
        let rotation = Rot2::from_angle(degrees.to_radians());
        let bench = Self {
            simulation: simulate(diagram_of(&part)),
            part,
            placement: Placement { origin: pos2(700.0, 700.0), scale: 1.5, rotation },
            memory: Memory::default(),
            has_card: false,
        };
        let builder = Harness::builder().with_size(vec2(1400.0, 1400.0)).with_step_dt(0.05);
        let builder = builder.with_context_setup(crate::look::install).allow_missing_glyphs();
        let mut harness = builder.build_ui_state(|ui, bench: &mut Self| bench.show(ui), bench);
        harness.run_steps(2);
        harness
    }

    fn replace(&mut self, part: Part) {
        self.simulation = simulate(diagram_of(&part));
        self.part = part;
    }

    fn show(&mut self, ui: &mut Ui) {
        let circuit = self.simulation.remote().call(|it| it.board().circuit().clone());
        self.simulation.circuit = circuit.unwrap();
        let (part, simulation) = (&self.part, &self.simulation);
        let state = simulation.circuit.part(ID);
        let footprint = &footprint(part, state.map(PartState::placed), &[]);
        let subject = Subject { part, footprint, state, simulation, is_interactive: true };
        show(ui, &subject, self.placement, &mut self.memory);
        if let Some(state) = state.filter(|_| self.has_card) {
            ui.allocate_ui(vec2(200.0, 600.0), |ui| controls(ui, state, simulation));
        }
    }

    fn on_screen(&self, point: impl Into<Pos2>) -> Pos2 {
        let Placement { origin, scale, rotation } = self.placement;
        origin + rotation * point.into().to_vec2() * scale
    }

    fn value(&self, name: &str) -> f64 {
        self.simulation.circuit.part(ID).unwrap().value(name).unwrap()
    }
}
