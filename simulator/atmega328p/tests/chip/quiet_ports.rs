//! Reads and writes of ports that stay in machine code and in the quick interpreter, against the
//! plain one-instruction step.

use atmega328p::wires::{Driven, Outside, Wires};
use atmega328p::{AnalogInput, AnalogSource, Attention, Cycles, Event, Stop, Volts, Watchpoint};

use crate::fast_paths::{WAYS, assert_same_state, seeds_and_ways};
use crate::random::Random;
use crate::rig::{Rig, pc};
use crate::waits::{program, run_against_steps};

/// The loops here count their turns, so that none is skipped.
const COUNT: &str = "adiw r28, 1";

#[test]
fn reading_ports_and_writing_them_unchanged_needs_no_plain_step() {
    let reads = "in r2, PIND; ldi r26, PINB; ldi r27, 0; ld r3, X; add r4, r2; add r4, r3";
    let writes = "ldi r26, PORTB; ld r5, X; st X, r5; in r5, DDRD; out DDRD, r5; cbi PORTD, 3";
    let body = format!("{COUNT}; {reads}; {writes}; sbi DDRB, 5; sbic PIND, 2; inc r6");
    for (seed, way) in seeds_and_ways(3) {
        let rig = run_against_steps(program("", &body), way, seed, 600_000);
        way.assert_taken(&rig, rig.time() * 9 / 10);
    }
}

#[test]
fn random_uses_of_ports_run_as_they_step() {
    let mut floating_reads = 0;
    for (seed, way) in seeds_and_ways(150) {
        let mut random = Random(seed);
        let mut body = String::new();
        for piece in 0..12 {
            let (port, bit) = (random.pick(&["B", "C", "D"]), random.below(8));
            let register = format!("{}{port}", random.pick(&["PIN", "PIN", "DDR", "PORT"]));
            let aim = format!("ldi r30, {register}; ldi r31, 0");
            body += &match random.below(12) {
                0 => format!("in r17, {register}; andi r17, {}", 1 << bit),
                1 => format!("{aim}; ld r17, Z; and r17, r29"),
                2 => format!("{aim}; ld r17, Z; ldi r18, 1; sbrs r17, {bit}; inc r3"),
                3 => format!("sbis {register}, {bit}; inc r3"),
                4 | 5 => format!("in r17, PIN{port}"),
                6 => format!("{} {register}, {bit}", random.pick(&["sbi", "cbi"])),
                7 => format!("out {register}, r29"),
                8 => format!("{aim}; st Z, r29"),
                9 => format!("{aim}; ld r17, Z; st Z, r17"),
                // Seldom, what changes a reading without changing a port.
                _ => {
                    let other = random.pick(&["DIDR0", "DIDR1", "TCCR0A", "MCUCR"]);
                    let write = format!("mov r17, r29; swap r17; sts {other}, r17");
                    format!("cpi r28, {bit}; brne after{piece}; {write}; after{piece}: nop")
                }
            };
            body += "; add r2, r17; swap r2\n";
        }
        let rig = program(
            "put OCR0A, 9; put OCR0B, 99",
            &format!("ldi r18, 16; add r28, r18; adc r29, r1; {body}"),
        );
        let rig = run_against_steps(rig, way, seed, 20_000);
        way.assert_taken(&rig, rig.time() / 8);
        floating_reads +=
            rig.events.iter().filter(|(_, it)| matches!(it, Event::FloatingRead(_))).count();
    }
    assert!(floating_reads > 100, "only {floating_reads} floating reads");
}

#[test]
fn a_floating_pin_is_reported_when_a_mask_comes_to_test_it() {
    let source = "put PORTC, 1; ldi r26, PINC; ldi r27, 0; ldi r17, 1
        again: ld r2, X; and r2, r17; adiw r28, 1; cpi r29, 9; brne again; ldi r17, 2; rjmp again";
    let mut stepped = Rig::new(source);
    let fast = WAYS.map(|way| (way, way.of(&stepped)));
    while stepped.time() < 30_000 {
        stepped.step();
    }
    assert_eq!(stepped.times_of(Event::FloatingRead(pc(1))).len(), 1);
    for (way, mut rig) in fast {
        rig.run_to(stepped.time());
        assert_eq!(rig.events, stepped.events);
        way.assert_taken(&rig, 10_000);
    }
}

#[test]
fn a_watchpoint_sees_a_write_that_changes_nothing() {
    for write in ["out PORTB, r1", "cbi PORTB, 0", "st X, r1"] {
        for way in WAYS {
            let mut rig =
                way.of(&Rig::new(&format!("ldi r26, PORTB; again: {COUNT}; {write}; rjmp again")));
            rig.wait(10_000);
            way.assert_taken(&rig, 3000);
            rig.set_watchpoints(&[Watchpoint {
                address: 0x25,
                length: 1,
                read: false,
                write: true,
            }]);
            assert_eq!(rig.run_to(10_010), Stop::Watchpoint { address: 0x25, write: true });
        }
    }
}

/// Wires that hold no pin, and take whole bytes from the SPI.
struct Bus;

const OPEN: Outside = Outside { connected: 0, high: 0, moved: 0, next: Cycles::MAX, stop: false };

impl AnalogSource for Bus {
    fn sample(&mut self, _: AnalogInput, _: Cycles) -> Option<Volts> {
        None
    }
}

impl Wires for Bus {
    fn driven(&mut self, _: Cycles, _: Driven) -> Outside {
        OPEN
    }

    fn wake(&mut self, _: Cycles) -> Outside {
        OPEN
    }

    fn takes_spi_byte(&self) -> bool {
        true
    }
}

#[test]
fn a_loop_that_polls_the_spi_clock_sees_the_edges_that_were_put_off() {
    // One byte goes unseen. The next is polled, after a delay that grows.
    let body = "in r0, PINB; put SPDR, 0x5a; busy: in r0, SPSR; sbrs r0, 7; rjmp busy
        in r0, PINB; put SPDR, 0xa5; inc r20; mov r17, r20; down: dec r17; brne down
        low: sbis PINB, 5; rjmp low; in r0, TCNT0; add r2, r0; swap r2
        rest: in r0, SPSR; sbrs r0, 7; rjmp rest";
    let mut stepped = program("put SPCR, 0x53", body);
    stepped.set_attention(Attention::default());
    let fast = WAYS.map(|way| way.of(&stepped));
    while stepped.time() < 300_000 {
        stepped.step_wired(u32::MAX, Cycles::MAX, Box::new(Bus));
    }
    for mut rig in fast {
        rig.run_wired(stepped.now(), u32::MAX, Cycles::MAX, Box::new(Bus));
        assert_same_state(&stepped, &rig, 0);
        assert_ne!(rig.whole_bytes(), stepped.whole_bytes());
    }
}
