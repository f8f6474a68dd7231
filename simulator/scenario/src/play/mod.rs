//! Playing a scenario's steps on a board.

mod cursor;
mod listener;
mod outcome;
mod pattern;
mod player;
mod rules;
mod waveform;

use unosim_board::Rig;

use self::cursor::Cursor;
pub(crate) use self::outcome::Halt;
pub use self::outcome::{Outcome, StepFailure, StepState, Verdict};
pub(crate) use self::pattern::Pattern;
pub(crate) use self::player::Player;
pub(crate) use self::rules::{Rules, usual_timeout};
use crate::{Problem, Scenario, quote};

/// How much of what was expected, and of what was seen, a report holds.
const SEEN_CHARACTERS: usize = 1000;

/// Also gives a warning if wokwi-cli would have judged a step otherwise.
pub(crate) async fn play(
    scenario: &Scenario,
    rig: &mut dyn Rig,
    on_step: &mut dyn FnMut(usize, StepState<'_>),
) -> (Outcome, Option<Problem>) {
    let mut player = Player::new(scenario, rig);
    let mut cursor = Cursor::new(&scenario.steps);
    let verdict = loop {
        let next = cursor.advance(|repeat| on_step(repeat, StepState::Passed));
        let Some((index, step)) = next else { break Verdict::Passed };
        on_step(index, StepState::Started);
        let mut drawn = Vec::new();
        let (expected, seen, pin) = match player.play(step).await {
            Ok(()) if step.action.times().is_some() => continue,
            Ok(()) => {
                on_step(index, StepState::Passed);
                continue;
            }
            Err(Halt::Cancelled) => break Verdict::Cancelled,
            Err(Halt::Missed { expected, seen, pin }) => (expected, seen, pin),
            Err(Halt::Shown { expected, seen, picture }) => {
                drawn = picture;
                (expected, seen, None)
            }
            Err(Halt::Program(mut failure)) => {
                if let Some(line) =
                    failure.line.as_mut().filter(|_| failure.file == scenario.program.name())
                {
                    *line = scenario.file_line(*line);
                }
                let expected = match player.board().denied() {
                    Some(_) => "no hazard that is denied",
                    None => "the program to run without an error",
                };
                (expected.into(), failure.to_string(), None)
            }
        };
        let failure = StepFailure {
            line: step.line,
            step: step.description.clone(),
            rounds: cursor.rounds().map(|(_, round)| round).collect(),
            expected: quote::line(&quote::shortened(&expected, SEEN_CHARACTERS)),
            seen: quote::lines(
                &[vec![quote::shortened(&seen, SEEN_CHARACTERS)], drawn].concat().join("\n"),
            ),
            time: player.board().now(),
            state: player.state(),
            waveform: pin.map(|pin| player.waveform(pin)),
            serial: player.last_output(),
        };
        for index in cursor.rounds().map(|(repeat, _)| repeat).chain([index]) {
            on_step(index, StepState::Failed(&failure));
        }
        break Verdict::Failed(Box::new(failure));
    };
    let warning = player.early_match.map(|line| rules::early_match_warning(scenario, line));
    (player.finish(verdict), warning)
}
