//! The data space: which peripheral answers at which address.

use crate::cpu::decode::decode;
use crate::cpu::{PC_MASK, STACK_RANGE};
use crate::io::*;
use crate::{Chip, DATA_SIZE, FaultKind, RAM_END, RAM_START};

const BEYOND_RAM: &str = "data addresses beyond the end of RAM (they read as 0)";

/// What reads an I/O register, if there is more to it than fetching its byte.
pub(crate) const fn reader(address: u8) -> Option<fn(&mut Chip, u8) -> u8> {
    Some(match address {
        PINB | PINC | PIND => Chip::read_pins,
        TIFR0 | TCNT0 => |chip, address| chip.read_timer(0, address),
        TIFR1 | TCNT1L..=ICR1H => |chip, address| chip.read_timer(1, address),
        TIFR2 | TCNT2 => |chip, address| chip.read_timer(2, address),
        SPSR | SPDR => Chip::read_spi,
        ACSR => |chip, _| chip.read_comparator(),
        SPL | SPH => |chip, address| chip.core.sp.to_le_bytes()[usize::from(address - SPL)],
        SREG => |chip, _| chip.core.sreg(),
        ADCL | ADCH => Chip::read_adc,
        UDR0 => |chip, _| chip.read_received(),
        _ => return None,
    })
}

/// Whether the address is below RAM, and reading it is no more than fetching its byte.
#[inline(always)]
pub(crate) fn is_plain_to_read(address: u16) -> bool {
    const IS_PLAIN: [bool; 256] = {
        let (mut is_plain, mut address) = ([false; 256], 0);
        while address < is_plain.len() {
            is_plain[address] = reader(address as u8).is_none();
            address += 1;
        }
        is_plain
    };
    IS_PLAIN.get(usize::from(address)) == Some(&true)
}

impl Chip {
    #[inline(always)]
    pub(crate) fn load(&mut self, address: u16) -> u8 {
        match self.unwatched_ram(address) {
            Some(byte) => *byte,
            None => self.load_with_care(address),
        }
    }

    #[inline(always)]
    pub(crate) fn store(&mut self, address: u16, value: u8) {
        match self.unwatched_ram(address) {
            Some(byte) => *byte = value,
            None => self.store_with_care(address, value),
        }
    }

    #[inline(always)]
    fn unwatched_ram(&mut self, address: u16) -> Option<&mut u8> {
        let unwatched = address.wrapping_sub(RAM_START) < self.debugger.unwatched_ram;
        self.core.data.get_mut(usize::from(address)).filter(|_| unwatched)
    }

    #[inline(never)]
    fn load_with_care(&mut self, address: u16) -> u8 {
        self.ring_alarms();
        self.check_watchpoints(address, false);
        if let Ok(address) = u8::try_from(address) {
            let value = reader(address).map_or(self.core[address], |read| read(self, address));
            if self.waits.watch.is_on {
                self.watch_read(address);
            }
            return value;
        }
        if address > RAM_END {
            self.warn_unmodelled(BEYOND_RAM);
        }
        self.peek(address)
    }

    #[inline(never)]
    fn store_with_care(&mut self, address: u16, value: u8) {
        self.ring_alarms();
        self.check_watchpoints(address, true);
        self.write(address, value);
    }

    pub(crate) fn write(&mut self, address: u16, value: u8) {
        match usize::from(address) {
            0x20..0x100 => self.write_io(address as u8, value),
            index @ ..DATA_SIZE => self.core.data[index] = value,
            _ => self.warn_unmodelled(BEYOND_RAM),
        }
    }

    /// SBI and CBI after their first clock. They touch one bit, even where writing a one acts.
    pub(crate) fn write_io_bit(&mut self, address: u8, bit: u8, set: bool) {
        self.core.clock += 1;
        self.ring_alarms();
        let others = match address {
            PINB | PINC | PIND | TIFR0 | TIFR1 | TIFR2 | PCIFR | EIFR => 0,
            _ => self.core[address] & !(1 << bit),
        };
        self.store_with_care(address.into(), others | u8::from(set) << bit);
    }

    fn write_io(&mut self, address: u8, value: u8) {
        let value = value & IMPLEMENTED_BITS[usize::from(address)];
        if self.waits.watch.is_on {
            self.watch_write(address, value);
        }
        match address {
            GPIOR0 | GPIOR1 | GPIOR2 | SMCR => self.core[address] = value,
            PINB..=PORTD => self.write_port(address, value),
            SPL => self.write_low_sp(value),
            SPH => self.core.sp = self.core.sp & 0x00ff | u16::from(value) << 8,
            SREG => self.core.set_sreg(value),
            _ if self.is_powered_down(address) => {}
            SPDR => self.write_spi_data(value),
            // `digitalWrite` does this each time on a pin that has PWM.
            TCCR0A | TCCR1A | TCCR2A if value == self.core[address] => {}
            _ => {
                self.catch_up_on_edges();
                self.notice_enabling(address, value);
                self.write_peripheral(address, value);
                self.refresh_interrupts();
            }
        }
    }

    fn write_peripheral(&mut self, address: u8, value: u8) {
        match address {
            TIFR0 | TIMSK0 | TCCR0A..=OCR0B => self.write_timer(0, address, value),
            TIFR1 | TIMSK1 | TCCR1A..=OCR1BH => self.write_timer(1, address, value),
            TIFR2 | TIMSK2 | TCCR2A..=ASSR => self.write_timer(2, address, value),
            GTCCR => self.write_timer_prescalers(value),
            PCIFR | EIFR => self.core[address] &= !value,
            EIMSK | PCICR..=PCMSK2 => self.write_pin_interrupts(address, value),
            EECR..=EEARH => self.write_eeprom(address, value),
            SPCR | SPSR => self.write_spi(address, value),
            ACSR => self.write_comparator(value),
            MCUSR => self.core[MCUSR] &= value,
            MCUCR => self.write_mcu_control(value),
            SPMCSR => self.write_spm_control(value),
            WDTCSR => self.write_watchdog(value),
            CLKPR => self.write_clock_prescaler(value),
            PRR => self.write_power_reduction(value),
            ADCL..=ADMUX => self.write_adc(address, value),
            TWBR..=TWAMR => self.write_twi(address, value),
            UCSR0A..=UDR0 => self.write_usart(address, value),
            DIDR0 | DIDR1 => {
                self.core[address] = value;
                self.core.forget_pins();
            }
            _ => self.core[address] = value,
        }
    }

    /// Compilers write SPL last, so this is when a new frame can be judged.
    fn write_low_sp(&mut self, value: u8) {
        let sp = self.core.sp & 0xff00 | u16::from(value);
        self.core.sp = sp;
        if STACK_RANGE.contains(&sp) {
            if sp < self.core.stack_mark {
                self.moved_past_mark();
            }
            return;
        }
        let back = |words: u16| self.core.pc.wrapping_sub(words) & PC_MASK;
        let pc = back(decode(&self.flash[..], back(2)).words());
        let wrapped_or_low = sp.cast_signed() < RAM_START.cast_signed();
        let kind =
            if wrapped_or_low { FaultKind::StackOverflow } else { FaultKind::StackUnderflow };
        self.crash(pc, kind);
    }
}
