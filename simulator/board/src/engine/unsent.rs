//! What a chip's program has printed, and its USART has still to send.

use atmega328p::io::*;
use atmega328p::{Attention, Chip, Cycles, Event, FLASH_SIZE, NoAnalog};

/// `rjmp .`, which loops on the spot.
const SPIN: [u8; 2] = [0xFF, 0xCF];

/// The registers that enable the interrupts of all but the USART.
const OTHER_INTERRUPTS: [u8; 11] =
    [EIMSK, PCICR, TIMSK0, TIMSK1, TIMSK2, WDTCSR, ADCSRA, ACSR, EECR, SPCR, TWCR];

const RXCIE0: u8 = 0x80;

/// No queue in RAM is longer, so a handler that goes on makes its bytes up.
const MOST_BYTES: usize = 2048;

/// Each program keeps its queue in its own way. So a copy of the chip runs on with its main program
/// held still, while the handler empties the queue. `frame` is how long a byte takes.
pub(super) fn of(chip: &Chip, frame: Cycles) -> Vec<u8> {
    let mut copy = chip.clone();
    let end = FLASH_SIZE - SPIN.len();
    copy.write_flash(end, &SPIN);
    copy.set_pc(end as u32);
    copy.set_breakpoints(&[]);
    copy.set_watchpoints(&[]);
    copy.set_attention(Attention::default());
    OTHER_INTERRUPTS.into_iter().for_each(|register| copy.poke(register.into(), 0));
    copy.poke(UCSR0B.into(), copy.peek(UCSR0B.into()) & !RXCIE0);

    let (mut bytes, mut deadline) = (Vec::new(), copy.now() + frame + frame);
    while copy.now() < deadline && bytes.len() < MOST_BYTES && copy.fault().is_none() {
        copy.run(deadline, &mut NoAnalog);
        for (at, event) in copy.drain_events() {
            match event {
                Event::Serial(byte) => {
                    bytes.push(byte);
                    deadline = at + frame + frame;
                }
                Event::Reset(_) => return bytes,
                _ => {}
            }
        }
    }
    bytes
}
