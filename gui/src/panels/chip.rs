//! The chip: its next instructions, its stack, and its registers with their named bits.

use egui::{Align2, Rect, ScrollArea, Ui, pos2, vec2};
use unosim_board::chip::{
    Chip, FLASH_SIZE, IO_REGISTERS, IoRegister, RAM_END, RAM_START, disassemble,
};

use unosim_board::EngineKind;

use crate::look::{self, Button, Icon, font, palette};
use crate::model::Simulation;
use crate::model::action::Action;

const ROW_HEIGHT: f32 = 19.0;

/// Each group of I/O registers, by how their names start.
const GROUPS: [(&str, &[&str]); 9] = [
    ("CPU", &["SREG"]),
    ("Ports", &["PIN", "DDR", "PORT"]),
    ("Timer 0", &["TCCR0", "TCNT0", "OCR0", "TIMSK0", "TIFR0", "GTCCR"]),
    ("Timer 1", &["TCCR1", "TCNT1", "OCR1", "ICR1", "TIMSK1", "TIFR1"]),
    ("Timer 2", &["TCCR2", "TCNT2", "OCR2", "TIMSK2", "TIFR2", "ASSR"]),
    ("Analog", &["AD", "ACSR", "DIDR"]),
    ("Serial, SPI and TWI", &["U", "SPCR", "SPSR", "SPDR", "TW"]),
    ("Pin interrupts", &["EI", "PC"]),
    (
        "System and EEPROM",
        &["EE", "GPIOR", "SMCR", "MCU", "SPM", "SPL", "SPH", "WDT", "CLK", "PRR", "OSC"],
    ),
];

#[derive(Default)]
pub struct ChipPanel {
    /// An index into [`GROUPS`].
    group: usize,
}

impl ChipPanel {
    pub fn show(&mut self, ui: &mut Ui, simulation: &Simulation, actions: &mut Vec<Action>) {
        let Some(chip) = &simulation.state.chip else {
            let can_switch = simulation.state.program.runs_on(EngineKind::Avr).is_ok();
            let advice = match can_switch {
                true => "Registers and instructions can be seen on the avr engine.",
                false => "This language runs natively, so there are no registers to see.",
            };
            return look::empty_state(ui, "No chip to look into", advice, |ui| {
                if can_switch && ui.add(Button::new("Restart on avr").primary()).clicked() {
                    actions.push(Action::SetEngine(EngineKind::Avr));
                }
            });
        };
        let step = |ui: &mut Ui| {
            if ui.add(Button::new("One instruction").icon(Icon::Step)).clicked() {
                simulation.step_instruction();
            }
        };
        look::bar(ui, step, |ui| stack(ui, chip));
        let area = ui.available_rect_before_wrap();
        let (left, right) = area.split_left_right_at_x(area.left() + (area.width() * 0.33).round());
        ui.scope_builder(egui::UiBuilder::new().max_rect(left), |ui| {
            instructions(ui, simulation, chip)
        });
        ui.scope_builder(
            egui::UiBuilder::new().max_rect(right.with_min_x(right.left() + 12.0)),
            |ui| self.registers(ui, chip),
        );
    }

    fn registers(&mut self, ui: &mut Ui, chip: &Chip) {
        let (name, prefixes) = GROUPS[self.group];
        let menu = |ui: &mut Ui| {
            look::select(
                ui,
                Button::new("Register group").text(name).compact().width(160.0),
                |ui| {
                    for (index, (name, _)) in GROUPS.iter().enumerate() {
                        ui.selectable_value(&mut self.group, index, *name);
                    }
                },
            );
        };
        look::bar(ui, menu, |ui| drop(look::caption(ui, "Registers, with set bits boxed")));
        ScrollArea::vertical().id_salt(name).auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            members(prefixes).for_each(|register| io_register(ui, chip, register));
            if name == GROUPS[0].0 {
                ui.add_space(6.0);
                working_registers(ui, chip);
            }
        });
    }
}

fn members(prefixes: &[&str]) -> impl Iterator<Item = &'static IoRegister> {
    IO_REGISTERS
        .iter()
        .filter(|register| prefixes.iter().any(|prefix| register.name.starts_with(prefix)))
}

fn stack(ui: &mut Ui, chip: &Chip) {
    let (size, depth) = (RAM_END - RAM_START + 1, |sp: u16| RAM_END.saturating_sub(sp));
    let deepest = depth(chip.lowest_sp());
    look::meter(ui, 64.0, f64::from(deepest) / f64::from(size), palette(ui).accent);
    ui.label(format!("Deepest stack: {deepest} of {size} bytes"));
    look::muted(ui, format!("now {}, SP {:04X}", depth(chip.sp()), chip.sp()));
}

fn instructions(ui: &mut Ui, simulation: &Simulation, chip: &Chip) {
    let (colors, pc) = (palette(ui), chip.pc());
    let function = simulation.state.program.flash_image().and_then(|image| image.function_at(pc));
    let heading = function.map_or("Instructions".into(), |name| format!("In {name}"));
    let activity = |ui: &mut Ui| {
        if chip.is_asleep() {
            look::muted(ui, "asleep");
        }
    };
    look::bar(ui, activity, |ui| drop(look::caption(ui, &heading)));
    look::well(ui).inner_margin(3).show(ui, |ui| {
        let (_, area) = ui.allocate_space(ui.available_size());
        let painter = ui.painter_at(area);
        let mut address = lead_in(chip.flash(), pc);
        for row in 0..(area.height() / ROW_HEIGHT) as u16 {
            if address as usize >= FLASH_SIZE {
                break;
            }
            let instruction = disassemble(chip.flash(), address);
            let rect = Rect::from_min_size(
                area.min + vec2(0.0, f32::from(row) * ROW_HEIGHT),
                vec2(area.width(), ROW_HEIGHT),
            );
            let text = |x, text: &str, color| {
                painter.text(
                    rect.left_center() + vec2(x, 0.0),
                    Align2::LEFT_CENTER,
                    text,
                    font::figures(),
                    color,
                )
            };
            if address == pc {
                painter.rect_filled(rect, 3, colors.glow.gamma_multiply(0.2));
                look::pointer(&painter, rect.left_center() + vec2(11.0, 0.0), colors.signal);
                look::describe(ui, rect, "next", || {
                    format!("Next, at {pc:04X}: {}", instruction.text)
                });
            }
            text(15.0, &format!("{address:04X}"), colors.muted);
            text(54.0, &instruction.text, colors.text);
            address += instruction.length;
        }
    });
}

/// An address a little before `pc` from which whole instructions lead to it.
fn lead_in(flash: &[u8], pc: u32) -> u32 {
    let leads_to_pc = |start: &u32| {
        let mut addresses =
            std::iter::successors(Some(*start), |at| Some(at + disassemble(flash, *at).length));
        let is_operand = disassemble(flash, *start).text.starts_with(".word");
        !is_operand && addresses.find(|at| *at >= pc) == Some(pc)
    };
    (pc.saturating_sub(6)..pc).step_by(2).find(leads_to_pc).unwrap_or(pc)
}

fn io_register(ui: &mut Ui, chip: &Chip, register: &IoRegister) {
    let (colors, value) = (palette(ui), chip.peek(register.address));
    let (_, rect) = ui.allocate_space(vec2(ui.available_width() - 6.0, ROW_HEIGHT));
    let painter = ui.painter();
    let at = |x: f32| rect.left_center() + vec2(x, 0.0);
    painter.text(at(0.0), Align2::LEFT_CENTER, register.name, font::figures(), colors.accent);
    painter.text(
        at(51.0),
        Align2::LEFT_CENTER,
        format!("{value:02X}"),
        font::figures(),
        colors.text,
    );
    let (bits, is_set) = (rect.with_min_x(rect.left() + 72.0), |bit: u8| value >> bit & 1 == 1);
    if register.bits().next().is_none() {
        painter.text(
            at(76.0),
            Align2::LEFT_CENTER,
            format!("= {value}"),
            font::figures(),
            colors.muted,
        );
    }
    let pitch = bits.width() / 8.0;
    for (bit, name) in register.bits() {
        let center = pos2(bits.right() - pitch * (f32::from(bit) + 0.5), rect.center().y);
        let cell = Rect::from_center_size(center, vec2(pitch - 1.0, ROW_HEIGHT));
        if is_set(bit) {
            painter.rect(
                cell,
                4,
                colors.tint(colors.signal),
                (1.0, colors.signal),
                egui::StrokeKind::Inside,
            );
        }
        let ink = if is_set(bit) { colors.text } else { colors.muted };
        let size = (1.45 * pitch / name.len() as f32).floor().clamp(6.0, 11.0);
        painter.text(center, Align2::CENTER_CENTER, name, egui::FontId::monospace(size), ink);
    }
    let in_words = || {
        let set: String = register
            .bits()
            .filter(|(bit, _)| is_set(*bit))
            .map(|(_, name)| format!(" {name}"))
            .collect();
        format!("{} = {value:02X}{set}", register.name)
    };
    look::describe(ui, rect, register.name, in_words).on_hover_ui(|ui| drop(ui.label(in_words())));
}

fn working_registers(ui: &mut Ui, chip: &Chip) {
    let colors = palette(ui);
    let (_, area) = ui.allocate_space(vec2(ui.available_width(), 8.0 * ROW_HEIGHT));
    for number in 0..32u16 {
        let at = area.min
            + vec2(f32::from(number / 8) * area.width() / 4.0, f32::from(number % 8) * ROW_HEIGHT);
        let text = |x, text: String, color| {
            ui.painter().text(at + vec2(x, 2.0), Align2::LEFT_TOP, text, font::figures(), color)
        };
        let value = chip.peek(number);
        let rect = text(0.0, format!("r{number}"), colors.accent)
            | text(32.0, format!("{value:02X}"), colors.text);
        look::describe(ui, rect, number, || format!("r{number} = {value:02X}"));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_register_is_in_one_group() {
        let mut listed: Vec<_> =
            GROUPS.iter().flat_map(|(_, prefixes)| members(prefixes)).copied().collect();
        listed.sort_by_key(|register| register.address);
        assert_eq!(listed, IO_REGISTERS);
    }
}
