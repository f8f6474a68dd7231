//! Merging and rounding a user's inputs, so that their steps are easy to read.

use unosim_board::{Board, BoardTime, Cycles, Input, Signal, Source};

use super::Timeline;

/// Changes of one slider that are closer than this are one drag.
const DRAG_GAP_MS: u64 = 250;

/// The writes that turn a new board's EEPROM into this one's.
pub fn eeprom_changes(board: &Board) -> Vec<Input> {
    const ROW: usize = 16;
    let brought = board.program().flash_image().and_then(|image| image.eeprom());
    let (usual, eeprom) = (brought.cloned().unwrap_or_default(), board.eeprom());
    let rows = (0..).step_by(ROW).zip(eeprom.0.chunks(ROW).zip(usual.0.chunks(ROW)));
    let changed = rows.filter(|(_, (row, usual))| row != usual);
    changed.map(|(address, (row, _))| Input::WriteEeprom { address, bytes: row.to_vec() }).collect()
}

pub fn rounded_time(time: Cycles) -> Cycles {
    Cycles(time.0.next_multiple_of(Cycles::from_millis(1).0))
}

/// Each input at the next whole millisecond.
pub fn rounded(inputs: Timeline) -> Timeline {
    inputs.into_iter().map(|(at, input)| (rounded_time(at), input)).collect()
}

/// A line's keys as one input, and a drag as its last value, each at the time when it ended.
pub fn joined(inputs: &Timeline) -> Timeline {
    let mut joined = Timeline::new();
    for (at, input) in inputs.iter().cloned() {
        match (joined.last_mut(), input) {
            (Some((typed_at, Input::Keys(line))), Input::Keys(keys)) if is_open_line(line) => {
                *typed_at = at;
                line.extend(keys);
            }
            (Some(last), input)
                if at.saturating_sub(last.0) < Cycles::from_millis(DRAG_GAP_MS)
                    && is_drag(&last.1, &input) =>
            {
                *last = (at, input);
            }
            (_, input) => joined.push((at, input)),
        }
    }
    joined
}

fn is_open_line(keys: &[u8]) -> bool {
    !matches!(keys.last(), Some(b'\r' | b'\n' | 0x03))
}

fn is_drag(first: &Input, second: &Input) -> bool {
    let slider = |input: &Input| match input {
        Input::Connect { pin, source: Source::Analog(Signal::Steady(_)) } => Some(pin.to_string()),
        Input::Control { part, name, .. } => Some(format!("{part}:{name}")),
        _ => None,
    };
    let is_switched = |it: &Input| matches!(it, Input::Control { value: 0.0 | 1.0, .. });
    slider(first).is_some()
        && slider(first) == slider(second)
        && !(is_switched(first) && is_switched(second))
}
