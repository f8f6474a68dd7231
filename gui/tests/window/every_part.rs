//! Every kind of part: each of its controls is worked with the mouse, recorded and rewound.

use std::collections::BTreeSet;
use std::fs;
use std::sync::mpsc::channel;

use egui::{PointerButton, vec2};
use unosim_board::EngineKind;
use unosim_board::circuit::Kind;
use unosim_board::live::Remote;
use unosim_gui::{Attach, Launch};

use crate::parts::place;
use crate::support::{Window, on};

/// The controls of the board's only part that are not where they started.
fn moved(remote: &Remote) -> Vec<&'static str> {
    let look = |session: &mut unosim_board::live::Session| {
        let part = session.board().circuit().parts().next().unwrap();
        let controls = part.kind().controls.iter();
        controls.map(|it| (it.name, part.value(it.name) != Some(it.initial))).collect::<Vec<_>>()
    };
    let controls = remote.call(look).unwrap();
    controls.into_iter().filter(|(_, is_moved)| *is_moved).map(|(name, _)| name).collect()
}

/// Returns the controls that the mouse did not reach.
fn try_out(kind: &Kind) -> Vec<&'static str> {
    let (sender, remotes) = channel();
    let attach: Attach = Box::new(move |remote| Box::new(sender.send(remote.clone()).is_ok()));
    let launch = Launch { attach: Some(attach), ..on(EngineKind::Native) };
    let mut window = Window::with("a.bas", "DO:DELAY 50:LOOP", launch);
    let remote = remotes.recv().unwrap();
    let id = place(&mut window, kind.name);
    if window.shows("Wire it up") {
        window.click("Wire it up");
    }
    window.click("Record");
    window.sees("Inputs so far: 0");
    window.until("time has passed", |it| !it.shows("0:00.0") && !it.shows("Loading…"));
    let at_first = moved(&remote);

    let mut worked = BTreeSet::new();
    let is_its = |label: &String| {
        label.split(' ').any(|word| word == id) && *label != id && !label.ends_with("attribute")
    };
    let labels = Vec::from_iter(window.controls().into_iter().filter(is_its));
    // Each is dragged, and then clicked.
    for (label, way) in [20.0, 0.0].iter().flat_map(|way| labels.iter().map(move |it| (it, *way))) {
        if worked.len() == kind.controls.len() {
            break;
        }
        let from = window.rect(label).lerp_inside(vec2(0.7, 0.3));
        window.mouse(from, PointerButton::Primary, true);
        let to = from + vec2(way, -way);
        window.harness.hover_at(to);
        window.harness.step();
        worked.extend(moved(&remote));
        window.mouse(to, PointerButton::Primary, false);
        worked.extend(moved(&remote));
    }
    // A click holds a key down for a few frames.
    window.harness.run_steps(6);

    window.click("Stop recording");
    window.rect("Save the test…");
    let recording = fs::read_to_string(window.path("data/recording.yaml")).unwrap();
    assert!(recording.matches(&id).count() > worked.len().min(1), "{}: {recording}", kind.name);
    window.set("Rewind", 0.0);
    window.sees("Rewound");
    assert_eq!(moved(&remote), at_first, "{}", kind.name);
    kind.controls.iter().map(|it| it.name).filter(|name| !worked.contains(name)).collect()
}

#[test]
fn every_control_is_worked_recorded_and_rewound() {
    let kinds = unosim_parts::kinds().iter().filter(|it| it.is_device() && !it.controls.is_empty());
    let missed =
        kinds.flat_map(|kind| try_out(kind).into_iter().map(|it| format!("{}.{it}", kind.name)));
    assert_eq!(Vec::from_iter(missed), [""; 0]);
}
