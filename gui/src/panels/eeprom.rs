//! The EEPROM: its bytes, which can be edited, and the program that is saved in it.

use egui::{
    Align2, Frame, Id, Label, Popup, Rect, Role, ScrollArea, Sense, TextEdit, Ui, WidgetInfo, pos2,
    vec2,
};
use unosim_board::basic_tools::saved_program;
use unosim_board::nanobasic::image::ImageError;
use unosim_board::{BoardTime, Cycles, EEPROM_SIZE, Eeprom, Input, Lang};

use super::editor::syntax;
use crate::look::{self, Button, font, palette};
use crate::model::Simulation;
use crate::model::action::{Action, Purpose};

const COLUMNS: usize = 16;
const ROW_HEIGHT: f32 = 19.0;

/// Writes count as recent when they came this shortly before the last one.
const BURST_MILLISECONDS: u64 = 3000;

#[derive(Default)]
pub struct EepromPanel {
    shows_listing: bool,
    /// The byte that is being edited, and the digits so far.
    editing: Option<(usize, String)>,
}

impl EepromPanel {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        simulation: &Simulation,
        is_guest: bool,
        actions: &mut Vec<Action>,
    ) {
        let buttons = |ui: &mut Ui| {
            let erase = ui.add(Button::new("Erase…"));
            Popup::menu(&erase).show(|ui| {
                ui.label("Set all 1,024 bytes to FF?");
                if ui.add(Button::new("Erase everything").primary()).clicked() {
                    simulation.apply(Input::WriteEeprom {
                        address: 0,
                        bytes: Eeprom::default().0.to_vec(),
                    });
                }
            });
            for (label, purpose) in
                [("Export…", Purpose::ExportEeprom), ("Import…", Purpose::ImportEeprom)]
            {
                if ui.add(Button::new(label)).clicked() {
                    actions.push(Action::Ask(purpose));
                }
            }
        };
        look::bar(ui, buttons, |ui| {
            look::choices(ui, &mut self.shows_listing, &[(false, "Bytes"), (true, "Saved program")])
        });
        if self.shows_listing {
            return listing(ui, &simulation.state.eeprom, actions);
        }
        // Typing moves on to the next byte, which must not take the same keys again in this frame.
        let (recent, edited) =
            (recent_writes(simulation), self.editing.as_ref().map(|(address, _)| *address));
        look::muted(
            ui,
            match is_guest {
                true => "This is the test's own EEPROM. Yours comes back with Load and run.",
                false => {
                    "Click a byte and type two hex digits to change it. The latest writes are underlined."
                }
            },
        );
        look::well(ui).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ScrollArea::vertical().auto_shrink(false).show_rows(
                ui,
                ROW_HEIGHT,
                EEPROM_SIZE / COLUMNS,
                |ui, rows| {
                    rows.for_each(|row| self.row(ui, simulation, row * COLUMNS, &recent, edited));
                },
            );
        });
    }

    fn row(
        &mut self,
        ui: &mut Ui,
        simulation: &Simulation,
        start: usize,
        recent: &[bool],
        edited: Option<usize>,
    ) {
        let colors = palette(ui);
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
        let bytes = &simulation.state.eeprom.0[start..start + COLUMNS];
        let pitch = ((rect.width() - 190.0) / COLUMNS as f32).clamp(17.0, 28.0).floor();
        let text = |at, align, text: String, color| {
            ui.painter().text(at, align, text, font::figures(), color)
        };
        text(
            rect.left_center() + vec2(2.0, 0.0),
            Align2::LEFT_CENTER,
            format!("{start:03X}"),
            colors.accent,
        );
        let characters = bytes
            .iter()
            .map(|byte| if (0x20..0x7F).contains(byte) { char::from(*byte) } else { '·' });
        let text_left = rect.left() + 56.0 + pitch * COLUMNS as f32;
        text(
            pos2(text_left, rect.center().y),
            Align2::LEFT_CENTER,
            characters.collect(),
            colors.muted,
        );
        for (column, byte) in bytes.iter().enumerate() {
            let (address, gap) = (start + column, if column < COLUMNS / 2 { 36.0 } else { 44.0 });
            let cell = Rect::from_min_size(
                rect.min + vec2(gap + pitch * column as f32, 0.0),
                vec2(pitch, ROW_HEIGHT),
            );
            if edited == Some(address) {
                self.edit(ui, cell, simulation);
                continue;
            }
            let response = ui.interact(cell, ui.make_persistent_id(address), Sense::CLICK);
            response.widget_info(|| WidgetInfo {
                current_text_value: Some(format!(
                    "{byte:02X}{}",
                    if recent[address] { ", just written" } else { "" }
                )),
                ..WidgetInfo::labeled(Role::Button, true, format!("Byte {address}"))
            });
            if recent[address] {
                ui.painter().rect_filled(cell.shrink(1.0), 3, colors.tint(colors.signal));
                ui.painter().hline(
                    cell.x_range().shrink(3.0),
                    cell.bottom() - 2.0,
                    (1.5, colors.signal),
                );
            } else if response.hovered() {
                ui.painter().rect_filled(cell.shrink(1.0), 3, colors.hover);
            }
            let ink = if *byte == 0xFF { colors.muted.gamma_multiply(0.7) } else { colors.text };
            ui.painter().text(
                cell.center(),
                Align2::CENTER_CENTER,
                format!("{byte:02X}"),
                font::figures(),
                ink,
            );
            if response
                .on_hover_ui(|ui| drop(ui.label(format!("Address {address} holds {byte}"))))
                .clicked()
            {
                self.editing = Some((address, String::new()));
            }
        }
    }

    fn edit(&mut self, ui: &mut Ui, cell: Rect, simulation: &Simulation) {
        let Some((address, digits)) = &mut self.editing else { return };
        let frame = Frame::new().stroke((1.5, palette(ui).accent)).corner_radius(3);
        let field =
            TextEdit::singleline(digits).id(Id::unique("byte")).font(font::figures()).frame(frame);
        let response =
            ui.place(cell, field.align(Align2::CENTER_CENTER)).accessible_name("New value in hex");
        digits.retain(|digit| digit.is_ascii_hexdigit());
        let is_entered =
            response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        while digits.len() >= 2 || (is_entered && !digits.is_empty()) {
            let pair: String = digits.drain(..digits.len().min(2)).collect();
            if let (Ok(byte), true) = (u8::from_str_radix(&pair, 16), *address < EEPROM_SIZE) {
                simulation
                    .apply(Input::WriteEeprom { address: *address as u16, bytes: vec![byte] });
                *address += 1;
            }
        }
        if response.lost_focus() || *address == EEPROM_SIZE {
            self.editing = None;
        } else if !response.has_focus() {
            response.request_focus();
        }
    }
}

fn recent_writes(simulation: &Simulation) -> Vec<bool> {
    let mut recent = vec![false; EEPROM_SIZE];
    let mut writes = simulation
        .past
        .eeprom_writes
        .iter()
        .rev()
        .filter(|(at, _)| *at <= simulation.state.now)
        .peekable();
    let last = writes.peek().map_or(Cycles::ZERO, |(at, _)| *at);
    for (_, address) in
        writes.take_while(|(at, _)| *at + Cycles::from_millis(BURST_MILLISECONDS) >= last)
    {
        recent[usize::from(*address) % EEPROM_SIZE] = true;
    }
    recent
}

fn listing(ui: &mut Ui, eeprom: &Eeprom, actions: &mut Vec<Action>) {
    let saved = match saved_program(&eeprom.0) {
        Ok(saved) => saved,
        Err(ImageError::Empty) => {
            let advice = "Press Break in the terminal and type SAVE to keep the program here. SAVE ! also runs it after each reset.";
            return look::empty_state(ui, "No program is saved", advice, |_| {});
        }
        Err(_) => {
            let advice =
                "The bytes begin like a saved program, but BASIC would refuse to load them.";
            return look::empty_state(ui, "The saved program is damaged", advice, |_| {});
        }
    };
    let edit = |ui: &mut Ui| {
        if ui.add(Button::new("Open in the editor").quiet()).clicked() {
            actions.push(Action::EditListing(saved.listing.clone()));
        }
    };
    let auto_run = if saved.auto_run { "runs after each reset" } else { "waits for LOAD" };
    look::bar(ui, edit, |ui| {
        drop(look::muted(ui, format!("{} bytes; {auto_run}", saved.bytes_used)))
    });
    look::well(ui).show(ui, |ui| {
        ScrollArea::both().auto_shrink(false).show(ui, |ui| {
            let colored =
                syntax::highlighted(saved.listing.trim_end(), Some(Lang::Basic), palette(ui));
            ui.add(Label::new(colored).extend().selectable(true));
        });
    });
}
