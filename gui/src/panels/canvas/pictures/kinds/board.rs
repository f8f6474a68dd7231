//! What the UNO and the Nano have in common: four lights and a reset button.

use unosim_board::{Input, Pin, Reset};

use super::prelude::*;
use crate::look::describe;

const AMBER: Color32 = rgb(0xFFC23D);
const LIGHTS: [(&str, Color32); 4] =
    [("L", AMBER), ("TX", AMBER), ("RX", AMBER), ("ON", rgb(0x6CF58F))];

/// Where a board has them.
pub struct Fittings {
    /// L, TX, RX and ON.
    pub lights: [(f32, f32); 4],
    pub reset: (f32, f32),
    pub reset_size: f32,
}

impl Fittings {
    pub fn paint(&self, pen: &Pen, print_size: f32) {
        for ((name, _), (x, y)) in LIGHTS.into_iter().zip(self.lights) {
            pen.print_along(pos2(x - 6.5, y), Vec2::LEFT, name, print_size, SILK);
        }
        pen.can(around(self.reset, self.reset_size, self.reset_size), 2.0);
    }

    pub fn show(&self, stage: &Stage) {
        let (pen, simulation) = (&stage.pen, stage.subject.simulation);
        let (led, state) = (Pin::LED.index(), &simulation.state);
        let glows = [
            state.pwm[led].brightness(state.pins[led].level).sqrt() as f32,
            f32::from(simulation.is_transmitting()),
            f32::from(simulation.is_receiving()),
            1.0,
        ];
        let is_live = stage.subject.is_interactive;
        for (((name, color), at), glow) in LIGHTS.into_iter().zip(self.lights).zip(glows) {
            pen.lamp(at, color, if is_live { glow } else { 0.0 });
            if is_live {
                let (area, id) = (pen.on_screen(rect(around(at, 9.0, 5.0))), stage.form.part.id());
                let words = || format!("{name} light is {}", if glow > 0.0 { "on" } else { "off" });
                describe(stage.ui, area, (id, name), words);
            }
        }
        let (radius, is_down) = (0.32 * self.reset_size, is_live && self.reset_button(stage));
        pen.disc(self.reset, radius, rgb(0x8F1F1F));
        pen.disc(self.reset, radius * if is_down { 0.65 } else { 0.85 }, rgb(0xDB3B36));
    }

    /// Says whether it is down.
    fn reset_button(&self, stage: &Stage) -> bool {
        let area = around(self.reset, self.reset_size, self.reset_size);
        let response = stage.button_with(&stage.pen, area, "reset", || "Reset button".into());
        let response = response.on_hover_text("Restart the chip");
        if response.clicked() {
            stage.subject.simulation.apply(Input::Reset(Reset::Button));
        }
        response.is_pointer_button_down_on()
    }
}

/// A pin that stands up from the board, seen from above.
pub fn post(pen: &Pen, at: Pos2) {
    pen.block(around(at, 9.2, 9.2), 2.2, darker(PLASTIC, 0.25));
    pen.block(around(at, 3.0, 3.0), 0.4, GOLD);
}
