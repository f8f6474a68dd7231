//! Giving egui one click a frame.

use egui::{Context, Event, RawInput};

#[derive(Default)]
pub struct OneClickAFrame {
    /// Events that wait for the next frame.
    later: Vec<Event>,
}

impl OneClickAFrame {
    pub fn hold_back(&mut self, ctx: &Context, input: &mut RawInput) {
        self.later.append(&mut input.events);
        input.events = self.later.drain(..up_to_a_click(&self.later)).collect();
        if !self.later.is_empty() {
            ctx.request_repaint();
        }
    }
}

/// How many events one frame can take. egui takes a click to be where the frame leaves the pointer,
/// so a quick hand would miss a button, or fling a slider that it has let go of.
fn up_to_a_click(events: &[Event]) -> usize {
    let mut has_clicked = false;
    let moves_on = |event: &Event| {
        has_clicked |= matches!(event, Event::PointerButton { .. });
        has_clicked && matches!(event, Event::PointerMoved(_))
    };
    events.iter().position(moves_on).unwrap_or(events.len())
}

#[cfg(test)]
mod tests {
    use egui::{Modifiers, PointerButton, Pos2};

    use super::*;

    #[test]
    fn a_move_after_a_click_waits_for_the_next_frame() {
        let moved = || Event::PointerMoved(Pos2::ZERO);
        let button = |pressed| Event::PointerButton {
            pos: Pos2::ZERO,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        assert_eq!(up_to_a_click(&[moved(), button(true), button(false), moved()]), 3);
        assert_eq!(up_to_a_click(&[moved(), moved()]), 2);
    }
}
