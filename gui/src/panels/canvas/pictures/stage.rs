//! What the moving part of a picture draws with, and takes the mouse with.

use egui::{AsIdSalt, Color32, CursorIcon, Pos2, Response, Role, Sense, Ui, WidgetInfo};
use unosim_circuit::{Key, Pixels, Rgb};

use super::pen::{Area, inset, rect};
use super::{Form, Hand, Pen, Screen, Subject, words};

/// When a motor was last drawn, in seconds of board time, and at how many degrees.
pub type Spin = Option<(f64, f64)>;

pub struct Stage<'a> {
    pub ui: &'a Ui,
    pub pen: Pen<'a>,
    pub form: Form<'a>,
    pub subject: &'a Subject<'a>,
    pub screen: &'a mut Screen,
    pub spin: &'a mut Spin,
}

/// A piece of a picture that takes the mouse.
pub struct Grip<'a> {
    pub response: Response,
    pub hand: Hand<'a>,
    /// Where the mouse is on the part, while its main button holds the piece.
    pub pointer: Option<Pos2>,
}

impl<'a> Stage<'a> {
    /// A control or a reading.
    pub fn value(&self, name: &str) -> f32 {
        self.subject.state.map_or(0.0, |state| words::value(state, name) as f32)
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.value(name) >= 0.5
    }

    /// A module's small LED.
    pub fn lamp(&self, center: (f32, f32), color: Color32, is_lit: bool) {
        self.pen.lamp(center, color, f32::from(is_lit && self.has_power()));
    }

    fn has_power(&self) -> bool {
        self.hand().is_some_and(|hand| hand.part.is_on())
    }

    /// Whether the leg of this name is at a high level.
    pub fn is_high(&self, leg: &str) -> bool {
        self.subject.state.is_some_and(|state| words::is_high(state, leg))
    }

    /// What it shows; one black pixel if nothing.
    pub fn pixels(&self) -> Pixels {
        let pixels = self.subject.state.and_then(|state| state.pixels());
        pixels.unwrap_or_else(|| Pixels::from_fn(1, 1, |_, _| Rgb::BLACK))
    }

    pub fn keys(&self) -> Vec<Key> {
        self.form.placed.map(|placed| placed.keys()).unwrap_or_default()
    }

    pub fn size(&self) -> egui::Vec2 {
        self.subject.footprint.size
    }

    /// Whether any of the part is in view.
    pub fn is_seen(&self) -> bool {
        self.pen.can_see(self.subject.footprint.bounds())
    }

    /// Shows pixels, with lines of the colour `grid` between them.
    pub fn display(&mut self, area: Area, pixels: Pixels, grid: Option<Color32>) {
        self.screen.paint(&self.pen, area, pixels, grid);
    }

    /// Prints its state in words.
    pub fn caption(&self, center: impl Into<Pos2>) {
        if let Some(state) = self.subject.state.filter(|_| self.subject.is_interactive) {
            self.pen.caption(center, &super::state_in_words(state));
        }
    }

    /// What moves its controls, unless it is a thumbnail or no device.
    pub fn hand(&self) -> Option<Hand<'a>> {
        let part = self.subject.state.filter(|_| self.subject.is_interactive)?;
        Some(Hand { part, simulation: self.subject.simulation })
    }

    /// Makes an area take the mouse. Its label is made only for a screen reader.
    pub fn button_with(
        &self,
        pen: &Pen,
        area: Area,
        salt: impl AsIdSalt,
        label: impl Fn() -> String,
    ) -> Response {
        let id = self.ui.make_persistent_id((self.form.part.id(), salt));
        let response = self.ui.interact(pen.on_screen(rect(area)), id, Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, label()));
        if response.has_focus() {
            pen.frame(inset(area, -2.0), 3.0, 1.5, pen.theme.glow);
        }
        response.on_hover_cursor(CursorIcon::PointingHand)
    }

    /// Where the mouse is on the screen, while its main button holds a piece.
    pub fn holding(&self, response: &Response) -> Option<Pos2> {
        let pointer = response.interact_pointer_pos()?;
        (response.clicked() || self.ui.input(|it| it.pointer.primary_down())).then_some(pointer)
    }

    /// A piece of a device that takes the mouse, with a label such as "Press keypad1 6".
    pub fn grip(&self, area: Area, verb: &str, piece: &str) -> Option<Grip<'a>> {
        let hand = self.hand()?;
        let label = || format!("{verb} {} {piece}", hand.part.id()).trim_end().into();
        let response = self.button_with(&self.pen, area, area.map(f32::to_bits), label);
        let pointer = self.holding(&response).map(|it| self.pen.under(it));
        Some(Grip { response, hand, pointer })
    }

    /// Holds a key down while the mouse is down on `area`, and says whether it is down.
    pub fn hold(&self, area: Area, verb: &str, key: &Key) -> bool {
        if let Some(grip) = self.grip(area, verb, &key.label) {
            grip.hand.hold(self.ui, &grip.response, key);
        }
        self.subject.state.is_some_and(|state| words::value(state, key.control) == key.down)
    }

    /// Flips the switch `name` at a click on `area`, and says whether it is on.
    pub fn toggle(&self, area: Area, verb: &str, piece: &str, name: &str) -> bool {
        if let Some(grip) = self.grip(area, verb, piece) {
            grip.hand.toggle(&grip.response, name);
        }
        self.is_on(name)
    }
}

impl Grip<'_> {
    pub fn hint(self, text: &str) -> Self {
        Self { response: self.response.on_hover_text(text), ..self }
    }

    /// Presses the switch `name` at a click, for a knob that is also dragged.
    pub fn press_at_click(mut self, ui: &Ui, name: &'static str) {
        // The start of a drag is no press.
        self.response.flags.remove(egui::response::Flags::IS_POINTER_BUTTON_DOWN_ON);
        self.hand.hold(ui, &self.response, &Key::new("", name, 1.0));
    }
}
