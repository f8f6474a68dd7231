//! The board through its public API, on every engine that this build has.

mod baud;
mod circuit;
mod firmware;
mod foreign;
mod live;
mod manual;
mod own_device;
mod pins;
mod serial;
mod transcripts;
mod whole_bytes;

use unosim_board::{Board, BoardTime, Cycles, EngineKind, Event, Program, Setup, Stop};

fn engines() -> impl Iterator<Item = EngineKind> {
    EngineKind::ALL.into_iter().filter(|engine| engine.availability().is_ok())
}

fn board_with(program: &Program, engine: EngineKind) -> Board {
    Board::new(program, &Setup { engine: Some(engine), ..Setup::default() }).unwrap()
}

/// A board on each engine, about to start this BASIC program.
fn boards(source: &str) -> impl Iterator<Item = Board> {
    let program = Program::basic(source).unwrap();
    engines().map(move |engine| {
        println!("on {engine}");
        board_with(&program, engine)
    })
}

fn ms(milliseconds: u64) -> Cycles {
    Cycles::from_millis(milliseconds)
}

/// The serial bytes among the events, without CRs.
fn text(events: &[(Cycles, Event)]) -> String {
    let bytes = events.iter().filter_map(|(_, event)| match event {
        Event::Serial { byte, .. } if *byte != b'\r' => Some(*byte),
        _ => None,
    });
    String::from_utf8_lossy(&bytes.collect::<Vec<_>>()).into_owned()
}

/// Runs until only more input can move the interpreter on.
fn settle(board: &mut Board) -> Vec<(Cycles, Event)> {
    let deadline = board.now() + ms(60_000);
    let mut events = Vec::new();
    while !board.is_starved() {
        let stop = board.run(deadline);
        events.extend(board.take_events());
        assert_eq!(stop, Stop::Event, "{} is still busy after {:?}", board.engine(), text(&events));
    }
    events
}
