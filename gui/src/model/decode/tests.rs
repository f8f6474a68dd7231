//! The decoders, on waveforms that are drawn here by the buses' rules.

use unosim_board::Level;

use super::serial::Parity;
use super::*;
use crate::model::traces::MOST_EDGES;

/// Pins that are moved by hand. All start low.
#[derive(Default)]
struct Wires {
    traces: Traces,
    now: Cycles,
}

impl Wires {
    /// Sets a level, and lets some cycles pass.
    fn set(&mut self, number: u8, high: bool, cycles: u64) {
        let trace = self.traces.of_mut(pin(number));
        if trace.level_at(self.now).is_high() != high {
            trace.push_edge(self.now, Level::from(high));
        }
        self.now += Cycles(cycles);
    }

    /// Zeros and ones on D1, at 115,200 baud.
    fn serial_bits(&mut self, bits: &str) {
        bits.chars().filter(|bit| *bit != ' ').for_each(|bit| self.set(1, bit == '1', 139));
    }

    fn serial(&mut self, byte: u8) {
        self.serial_bits(&format!("0{:08b}1", byte.reverse_bits()));
    }

    /// `S` and `P` are the conditions. SDA changes on the cycle on which SCL falls.
    fn i2c(&mut self, steps: &str) {
        for step in steps.chars().filter(|step| *step != ' ') {
            self.set(19, false, 0);
            self.set(18, matches!(step, '1' | 'S'), 80);
            self.set(19, true, 40);
            self.set(18, matches!(step, '1' | 'P'), 40);
        }
    }

    /// At 8 MHz, with the data changing on the edge that does not sample it.
    fn spi(&mut self, mode: u8, bits: &str) {
        let (idle, is_late) = (mode & 2 != 0, mode & 1 != 0);
        for bit in bits.chars() {
            self.set(13, idle != is_late, 0);
            self.set(11, bit == '1', 1);
            self.set(13, idle == is_late, 1);
        }
        self.set(13, idle, 3);
    }

    fn symbols(&self, channel: &mut Channel) -> Vec<Symbol> {
        channel.follow(&self.traces, self.now);
        channel.words().iter().map(|word| word.symbol).collect()
    }

    fn read(&self, bus: Bus) -> String {
        let mut channel = first_channel(bus);
        channel.follow(&self.traces, self.now);
        summary(channel.words())
    }
}

fn first_channel(bus: Bus) -> Channel {
    Channel::all_of(bus).swap_remove(0)
}

fn serial(data_bits: u8, parity: Parity) -> Bus {
    let format = serial::Format { baud: 115_200, data_bits, parity };
    Bus::Serial { tx: Pin::TX, rx: Pin::RX, format }
}

fn spi(mode: u8, is_lsb_first: bool, select: Option<Pin>) -> Bus {
    let format = spi::Format { mode, is_lsb_first };
    Bus::Spi { sck: pin(13), mosi: pin(11), miso: pin(12), select, format }
}

#[test]
fn serial_frames_are_read_with_their_parity_and_their_faults() {
    let mut wires = Wires::default();
    wires.serial_bits("11 0 1000001 0 1  0 1100001 0 1");
    assert_eq!(wires.read(serial(7, Parity::Even)), "A[43 bad parity]");
    assert_eq!(wires.read(serial(7, Parity::Odd)), "[41 bad parity]C");
    assert_eq!(wires.read(serial(8, Parity::None)), "AC");
    wires.set(1, false, 20);
    wires.serial_bits("1 0 00000000 0 00 1  0 01010000 1  0 11111111 1  0 1010");
    assert_eq!(wires.read(serial(8, Parity::None)), "AC[no stop bit]\\n\\xFF");
}

#[test]
fn i2c_has_addresses_repeated_starts_and_bytes_that_are_cut_short() {
    let mut wires = Wires::default();
    wires.i2c("10 P S 1101000 0 0 00001110 0 S 1101000 1 0 10100101 1 P S 0100111 0 1 101 P");
    assert_eq!(
        wires.read(Bus::all()[1]),
        "Start, Write 68, 0E, Start, Read 68, A5 NACK, Stop, Start, Write 27 NACK, 3 of 8 bits, Stop"
    );
}

#[test]
fn spi_is_read_in_each_mode_and_either_order() {
    for mode in 0..4 {
        let mut wires = Wires { now: Cycles(5), ..Wires::default() };
        wires.set(13, mode & 2 != 0, 10);
        ["11000101", "00000001"].into_iter().for_each(|bits| wires.spi(mode, bits));
        assert_eq!(wires.read(spi(mode, false, None)), "C5, 01", "mode {mode}");
        assert_eq!(wires.read(spi(mode, true, None)), "A3, 80", "mode {mode}");
    }
}

#[test]
fn spi_finds_its_place_again_by_the_select_or_after_a_long_rest() {
    let mut wires = Wires { now: Cycles(5), ..Wires::default() };
    for (is_selected, bits) in [(true, "1"), (false, "11110000"), (true, "101"), (false, "")] {
        wires.set(10, !is_selected, 1000);
        wires.spi(0, bits);
    }
    wires.set(10, false, 1000);
    wires.spi(0, "00111100");
    assert_eq!(wires.read(spi(0, false, Some(pin(10)))), "1 of 8 bits, 3 of 8 bits, 3C");
    assert_eq!(wires.read(spi(0, false, None)), "1 of 8 bits, F0, 3 of 8 bits, 3C");
}

#[test]
fn reading_as_the_edges_come_gives_what_reading_them_at_once_does() {
    let mut random = fastrand::Rng::with_seed(1);
    for bus in [serial(8, Parity::Even), Bus::all()[1], spi(1, false, Some(pin(10)))] {
        let (mut wires, mut channel, pins) = (Wires::default(), first_channel(bus), bus.pins());
        for _ in 0..3000 {
            let number = pins[random.usize(..pins.len())].number();
            wires.set(number, random.bool(), 139 * random.u64(..4));
            if random.u8(..200) == 0 {
                wires.now = wires.now.saturating_sub(Cycles(random.u64(..3000)));
                wires.traces.cut(wires.now);
            }
            channel.follow(&wires.traces, wires.now);
        }
        let at_once = wires.symbols(&mut first_channel(bus));
        assert!(at_once.len() > 20, "{bus:?}");
        assert_eq!(wires.symbols(&mut channel), at_once, "{bus:?}");
    }
}

#[test]
fn a_flood_whose_beginning_is_forgotten_is_not_read_from_mid_byte() {
    type Send = fn(&mut Wires, u8);
    type Meaning = fn(u8) -> Symbol;
    let buses: [(Bus, Send, Meaning); 2] = [
        (serial(8, Parity::None), Wires::serial, |byte| Symbol::Character(byte.into())),
        (spi(0, false, None), |wires, byte| wires.spi(0, &format!("{byte:08b}")), Symbol::Byte),
    ];
    for (bus, send, symbol) in buses {
        let (mut wires, mut random, mut sent) =
            (Wires::default(), fastrand::Rng::with_seed(2), vec![]);
        let is_full = |wires: &Wires| {
            bus.pins().iter().any(|pin| wires.traces.of(*pin).edge(MOST_EDGES - 1).is_some())
        };
        for round in 0..6 {
            loop {
                let byte = random.u8(b' '..=b'~');
                send(&mut wires, byte);
                sent.push(symbol(byte));
                if is_full(&wires) {
                    break;
                }
            }
            // Two more edges, so that what is forgotten ends at another bit each round.
            let busiest = if matches!(bus, Bus::Spi { .. }) { 13 } else { 1 };
            (0..2).for_each(|_| wires.traces.of_mut(pin(busiest)).forget_oldest());
            let read = wires.symbols(&mut first_channel(bus));
            assert!(read.len() > 10_000 && sent.ends_with(&read), "{bus:?}, round {round}");
        }
    }
}
