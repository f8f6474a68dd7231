//! The hazards that the chip finds in a compiled program, in the user's own words.

use std::ops::Range;

use atmega328p::Cycles;
use atmega328p::hazards::Sign;
use unosim_circuit::Hazard;
use unosim_project::debug::handler_name;

use crate::Board;

impl Board {
    pub(in crate::board) fn read_sign(&mut self, at: Cycles, sign: Sign) {
        let hazard = match sign {
            Sign::StackCollision { taken, in_heap } => {
                self.with_line(at, self.stack_collision(taken, in_heap))
            }
            Sign::UnhandledInterrupt { vector, enabled_at } => {
                let place = self.program.flash_image().and_then(|image| image.place_at(enabled_at));
                self.with_place(place, unhandled_interrupt(vector))
            }
            Sign::TornRead { vector, bytes, is_one_number } => {
                let Some(hazard) = self.torn_read(vector, bytes, is_one_number) else { return };
                self.with_line(at, hazard)
            }
            Sign::ReceiverOverrun => self.with_line(at, receiver_overrun()),
            Sign::SerialBufferFull(room) => self.with_line(at, serial_buffer_full(room)),
            Sign::Refused(address) => {
                if self.hazards.attempts.keeps_calling(address) {
                    self.raise_unanswered_address(at, address);
                }
                return;
            }
        };
        self.raise(at, hazard);
    }

    fn variable_at(&self, address: u16) -> Option<(String, Range<u16>)> {
        self.program.flash_image()?.variable_at(address)
    }

    fn stack_collision(&self, taken: Range<u16>, in_heap: bool) -> Hazard {
        let victim = match taken.rev().find_map(|address| self.variable_at(address)) {
            _ if in_heap => "the heap, where `String` and `malloc` keep their data".into(),
            Some((name, _)) => {
                format!("the globals, starting with `{}`", name.split('[').next().unwrap_or(&name))
            }
            None => "the globals".into(),
        };
        let message = format!(
            "the stack has grown into {victim}. RAM is used up, and each overwrites the other: a \
             real board would show wrong values, restart or freeze"
        );
        let help = "use less of the 2,048 bytes: smaller arrays, less recursion, and F(\"...\") \
                    around fixed text";
        Hazard::new("stack-collision", message).help(help)
    }

    fn torn_read(&self, vector: usize, bytes: Range<u16>, is_one_number: bool) -> Option<Hazard> {
        let variable = match self.variable_at(bytes.start) {
            Some((name, whole)) if whole == bytes || (is_one_number && whole.end >= bytes.end) => {
                format!("`{name}`")
            }
            None if is_one_number => format!("the variable at {:#06x}", bytes.start),
            _ => return None,
        };
        let message = format!(
            "{} changed {variable} while its {} bytes were being read, one by one. Now and then a \
             real board gets some old bytes and some new ones, and so a wild value",
            handler_name(vector)?,
            bytes.len()
        );
        let help = "copy it between `noInterrupts()` and `interrupts()`, and use the copy";
        Some(Hazard::new("torn-read", message).help(help))
    }
}

fn unhandled_interrupt(vector: usize) -> Hazard {
    let handler = handler_name(vector).unwrap_or_default();
    let message = format!(
        "an interrupt is enabled, and there is no {handler} to handle it. Each time that it comes, \
         the program starts again, as it would on a real board"
    );
    Hazard::new("unhandled-interrupt", message)
        .help(format!("write `{handler} {{ ... }}`, spelt just so, or leave the interrupt off"))
}

fn receiver_overrun() -> Hazard {
    let message = "a received byte was lost: the serial port holds three, and the program took none \
                   in time. A real board would lose it too";
    Hazard::new("serial-overrun", message)
        .help("keep interrupts off for less time, read the port more often, or lower the baud rate")
}

fn serial_buffer_full(room: u8) -> Hazard {
    let message = format!(
        "a received byte was lost: `Serial` holds {room} unread bytes, and is full. A real board \
         would lose it too"
    );
    Hazard::new("serial-overrun", message).help(
        "read all that is there, with `while (Serial.available())`, and avoid long delays; or send \
         more slowly",
    )
}
