//! SPI and the USART's SPI mode as master.

use atmega328p::io::*;
use atmega328p::{Drive, Event, External, PortPin};

use crate::fast_paths::{assert_same_state, seeds_and_ways};
use crate::random::Random;
use crate::rig::{Rig, pb, pd};

/// The bits on `data` at each event that gives `clock` this drive.
fn bits(rig: &Rig, clock: PortPin, edge: Drive, data: PortPin) -> String {
    let (mut level, mut bits) = ('0', String::new());
    for (_, event) in &rig.events {
        match *event {
            Event::Pin { pin, drive } if pin == data => {
                level = if drive == Drive::Low { '0' } else { '1' }
            }
            Event::Pin { pin, drive } if pin == clock && drive == edge => bits.push(level),
            _ => {}
        }
    }
    bits
}

fn transfer(control: u8, status: u8) -> Rig {
    let mut rig = Rig::new(&format!(
        "put SPCR, {control}; put SPSR, {status}; put DDRB, 0x2c; put SPDR, 0xc5
         busy: in r17, SPSR; sbrs r17, 7; rjmp busy; in r20, SPDR"
    ));
    rig.set_external(pb(4), External::High);
    rig.wait(9);
    rig.finish();
    rig
}

#[test]
fn spi_sends_in_every_mode_and_either_order() {
    let modes = [(0x50, Drive::High), (0x54, Drive::Low), (0x58, Drive::Low), (0x5c, Drive::High)];
    for (control, sampling_edge) in modes {
        for (order, expected) in [(0, "11000101"), (0x20, "10100011")] {
            let rig = transfer(control | order, 0);
            assert!(bits(&rig, pb(5), sampling_edge, pb(3)).ends_with(expected), "{control:#x}");
            assert_eq!((rig.get(20), rig.get(SPSR)), (0xff, 0));
        }
    }
}

#[test]
fn the_spi_clock_has_the_chosen_rate() {
    for (rate, double, period) in [(0, 0, 4), (1, 0, 16), (2, 0, 64), (3, 0, 128), (0, 1, 2)] {
        assert_eq!(transfer(0x50 | rate, double).waveform(pb(5)), (period, period / 2));
    }
}

#[test]
fn a_write_during_a_transfer_collides() {
    assert_eq!(Rig::finished("put SPCR, 0x50; put SPDR, 1; put SPDR, 2").get(SPSR), 0x40);
}

#[test]
fn the_flags_are_seen_and_cleared_alike_in_every_way_of_running() {
    let actions = [
        "in r17, SPSR; add r20, r17",
        "in r17, SPSR; add r20, r17",
        "in r17, SPDR",
        "out SPDR, r20",
        "nop; nop; nop; nop; nop; nop; nop",
        "put SPCR, 0x50",
        "put SPCR, 0x50; put SPSR, 1",
        "put SPCR, 0x40",
    ];
    for (seed, way) in seeds_and_ways(20) {
        let mut random = Random(seed);
        let body: Vec<_> = (0..60).map(|_| random.pick(&actions)).collect();
        let mut stepped =
            Rig::new(&format!("put DDRB, 0x2c; again: {}; rjmp again", body.join(";")));
        let mut fast = way.of(&stepped);
        for _ in 0..20 {
            (0..=random.below(200)).for_each(|_| _ = stepped.step());
            fast.run_to(stepped.time());
            assert_same_state(&stepped, &fast, seed);
        }
        assert_eq!(stepped.warnings(), fast.warnings(), "seed {seed}");
        way.assert_taken(&fast, 100);
    }
}

#[test]
fn a_low_input_ss_makes_the_master_a_slave() {
    let mut rig = Rig::finished("put SPCR, 0x50");
    rig.set_external(pb(2), External::Low);
    assert_eq!((rig.get(SPCR), rig.get(SPSR)), (0x40, 0x80));
}

#[test]
fn a_slave_warns_once_it_waits_for_a_byte() {
    for (program, warnings) in [
        ("put SPCR, 0x40; in r17, SPSR; in r17, SPSR", 1),
        ("put SPCR, 0x40; put SPDR, 1", 1),
        ("put SPCR, 0xc0", 1),
        ("put SPCR, 0x40; put SPCR, 0x50; in r17, SPSR", 0),
        ("put TWAR, 0x10; put TWCR, 0x44", 1),
    ] {
        assert_eq!(Rig::finished(program).warnings().len(), warnings, "{program}");
    }
}

#[test]
fn the_usart_is_an_spi_master_in_every_mode_with_no_gap_between_bytes() {
    let modes = [(0xc0, Drive::High), (0xc2, Drive::Low), (0xc1, Drive::Low), (0xc3, Drive::High)];
    for (control, sampling_edge) in modes {
        for (order, expected) in [(0, "1100010100000001"), (4, "1010001110000000")] {
            let rig = Rig::finished(&format!(
                "put UCSR0C, {}; sbi DDRD, 4; put UCSR0B, 8; put UBRR0L, 4
                 put UDR0, 0xc5; put UDR0, 1",
                control | order
            ));
            assert!(bits(&rig, pd(4), sampling_edge, pd(1)).ends_with(expected), "{control:#x}");
            let edges = rig.times(pd(4), sampling_edge);
            assert_eq!(edges[edges.len() - 1] - edges[edges.len() - 16], 15 * 10);
            assert_eq!((rig.get(UCSR0A), rig.drive(pd(1))), (0x60, Drive::High));
            assert!(rig.warnings().is_empty() && rig.times_of(Event::Serial(1)).is_empty());
        }
    }
}

#[test]
fn the_usart_as_spi_master_loses_the_third_of_four_unread_bytes() {
    let mut rig = Rig::finished(
        "put UCSR0C, 0xc0; put UCSR0B, 0x18; stay: rjmp stay
        .org 0x100; lds r20, UDR0; lds r21, UDR0; lds r22, UDR0",
    );
    assert_eq!(rig.serial_frame(), None);
    for level in [External::High, External::High, External::High, External::Low] {
        rig.set_external(pd(0), level);
        rig.put(UDR0, 0);
        rig.wait(20);
    }
    rig.set_pc(0x100);
    rig.finish();
    assert_eq!([20, 21, 22, UCSR0A].map(|address| rig.get(address)), [0xff, 0xff, 0, 0x60]);
}
