//! Playing a scenario step by step, and on a live board.

use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use unosim_board::live::{Command, Live, Options, Speed, Update};
use unosim_scenario::{Outcome, Scenario, StepState, Verdict};

const TEXT: &str = "
source: 'DO : ? TICK : DELAY 10 : LOOP'
steps:
  - repeat: {times: 2, steps: [wait-serial: \"\\n\"]}
  - repeat: {times: 2, steps: [wait-pin: {pin: 2, value: high, timeout: 40ms}]}
  - delay: 1s
";

fn scenario() -> Scenario {
    Scenario::parse(TEXT, Path::new("a.yaml")).unwrap()
}

#[test]
fn each_steps_result_is_told_as_it_comes() {
    let (scenario, mut told) = (scenario(), Vec::new());
    scenario.play(&mut scenario.board(None).unwrap(), |index, state| match state {
        StepState::Started => {}
        StepState::Passed => told.push((index, true)),
        StepState::Failed(_) => told.push((index, false)),
    });
    assert_eq!(told, [(1, true), (1, true), (0, true), (2, false), (3, false)]);
    assert_eq!(scenario.steps().iter().map(|step| step.depth).collect::<Vec<_>>(), [0, 1, 0, 1, 0]);
}

#[test]
fn the_outcome_is_the_same_at_any_speed() {
    let bare = scenario().play(&mut scenario().board(None).unwrap(), |_, _| {});
    assert!(matches!(bare.verdict, Verdict::Failed(_)));
    for speed in ["0.5", "max"] {
        let options = Options { speed: speed.parse().unwrap(), paused: true, ..Options::default() };
        let live = Live::spawn(scenario().board(None).unwrap(), options).unwrap();
        let (sender, receiver) = mpsc::channel();
        live.remote().pilot(move |rig| sender.send(scenario().play(rig, |_, _| {})).unwrap());
        live.remote().send(Command::Resume);
        assert_eq!(
            receiver.recv_timeout(Duration::from_secs(120)).unwrap(),
            bare,
            "at speed {speed}"
        );
    }
}

/// A running board with no thread, and where its scenario's outcome will arrive.
fn polled(speed: Speed) -> (Live, mpsc::Receiver<Outcome>) {
    let options = Options { speed, paused: true, ..Options::default() };
    let live = Live::polled(scenario().board(None).unwrap(), options).unwrap();
    let (sender, receiver) = mpsc::channel();
    live.remote().resumable_pilot(move |rig| {
        Box::pin(async move {
            sender.send(scenario().play_resumably(rig, |_, _| {}).await).unwrap();
        })
    });
    live.send(Command::Resume);
    (live, receiver)
}

#[test]
fn the_outcome_is_the_same_in_short_polls_and_no_time_passes_between_them() {
    let bare = scenario().play(&mut scenario().board(None).unwrap(), |_, _| {});
    for speed in [Speed::Times(1.0), Speed::Max] {
        let ((live, receiver), mut polls) = (polled(speed), 0);
        let now = || live.remote().call(|session| session.board().now()).unwrap();
        let outcome = loop {
            assert_eq!(now(), now());
            live.poll(Duration::from_micros(50));
            polls += 1;
            if let Ok(outcome) = receiver.try_recv() {
                break outcome;
            }
        };
        assert_eq!(outcome, bare, "at speed {speed}");
        assert!(polls > 1, "at speed {speed}");
        assert_eq!(live.finish().unwrap().now(), bare.time);
    }
}

#[test]
fn a_polled_board_calls_its_pilot_off_and_refuses_one_that_would_block() {
    let (mut live, receiver) = polled(Speed::Max);
    live.send(Command::DismissPilot);
    assert_eq!(receiver.try_recv().unwrap().verdict, Verdict::Cancelled);
    live.remote().pilot(|_| panic!("it was started"));
    assert!(live.updates().any(|update| matches!(update, Update::Refused(_))));
}
