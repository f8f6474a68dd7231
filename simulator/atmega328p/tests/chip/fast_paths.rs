//! Every fast path against the plain one-instruction step.

use std::collections::BTreeSet;

use atmega328p::io::*;
use atmega328p::wires::Driven;
use atmega328p::{AnalogInput, Attention, Event, External, IO_REGISTERS, PortPin};
use atmega328p::{ResetCause, Stop, Watchpoint};

use crate::circuit::{Circuit, Device};
use crate::random::{Generator, Random, is_every_instruction};
use crate::rig::{Rig, pb, pd};

/// What a random program may touch: nothing that stops it for good.
const LIVE_REGISTERS: &[u8] = &[
    GPIOR0, GPIOR1, SREG, SREG, PINB, PIND, PORTB, PORTD, TIFR0, TIFR1, TIFR2, TCNT0, TCNT1L,
    TCNT2, OCR0A, OCR0B, OCR1AL, OCR1BL, OCR2A, OCR2B, ICR1L, TCCR0A, TCCR1A, TCCR2A, GTCCR, UDR0,
    UCSR0A, ADCL, ADCH, EIFR, PCIFR,
];

/// Right after the vectors.
const HANDLER: u32 = 26 * 4;

/// Three timers and the serial port in random modes, with their interrupts on, around a random loop.
fn busy_program(seed: u64) -> Rig {
    let mut generator = Generator::new(seed, LIVE_REGISTERS);
    let mut source = String::from("jmp start\n");
    source += &"jmp handler\n".repeat(25);
    // The handler keeps a checksum of every flag and return address that it sees.
    source += "handler: push r16; in r16, SREG; push r16; push r30; push r31
        in r30, SPL; in r31, SPH; ldd r30, Z+6; add r16, r30; lds r30, 0x700; add r16, r30
        swap r16; sts 0x700, r16; pop r31; pop r30; pop r16; out SREG, r16; pop r16; reti
        start: put DDRB, 0x3f; put DDRD, 0xf8; put SMCR, 1; put UCSR0B, 0x58; put ADMUX, 0x40\n";
    let random = &mut generator.random;
    for (register, bits, always) in [
        (TCCR0A, 0xf3, 0),
        (TCCR1A, 0xf3, 0),
        (TCCR2A, 0xf3, 0),
        (TCCR0B, 0x09, 2),
        (TCCR1B, 0xd8, 2),
        (TCCR2B, 0x09, 2),
        (TIMSK0, 7, 1),
        (TIMSK1, 0x21, 0),
        (TIMSK2, 5, 0),
        (EICRA, 0x0c, 0),
        (PCMSK0, 0x02, 0),
        (PCICR, 1, 0),
        (ADCSRB, 7, 0),
        (ADCSRA, 0x6b, 0x84),
    ] {
        source += &format!("put {register}, {}\n", random.below(256) & bits | always);
    }
    let nap = if seed.is_multiple_of(4) { "put UDR0, 1; sei; sleep" } else { "" };
    // A counted loop, a frame on the stack, and a pointer into the I/O space.
    let idioms = "ldi r24, 9; delay: dec r24; brne delay; ldi r24, 20; ldi r25, 0; wait: sbiw r24, 1; brne wait
        in r28, SPL; in r29, SPH; sbiw r28, 9; in r0, SREG; cli; out SPH, r29; out SREG, r0; out SPL, r28
        adiw r28, 9; out SPH, r29; out SPL, r28; ldi r30, SREG; ldi r31, 0; cp r2, r3; ld r4, Z; st Z, r5";
    Rig::new(&format!("{source} again: sei; {} {idioms}; {nap}; jmp again", generator.stream(150)))
}

pub fn assert_same_state(a: &Rig, b: &Rig, seed: u64) {
    assert_eq!((a.time(), a.pc(), a.lowest_sp()), (b.time(), b.pc(), b.lowest_sp()), "seed {seed}");
    if a.data() != b.data() {
        let difference = (0..).zip(a.data().iter().zip(b.data())).find(|(_, (a, b))| a != b);
        panic!("seed {seed} differs at cycle {}: {difference:x?}", a.time());
    }
    assert_eq!(a.voltages.conversions, b.voltages.conversions, "seed {seed}");
}

/// A comparison with the interpreter proves nothing if the JIT fell back to it.
#[track_caller]
fn assert_ran_machine_code(rig: &Rig, at_least: u64) {
    let clocks = rig.clocks_in_machine_code();
    if cfg!(all(target_arch = "x86_64", debug_assertions)) {
        assert!(clocks >= at_least, "only {clocks} of {} clocks in machine code", rig.time());
    }
}

#[track_caller]
fn assert_ran_quickly(rig: &Rig, at_least: u64) {
    let clocks = rig.clocks_interpreted_quickly();
    assert!(clocks >= at_least, "only {clocks} of {} clocks in the quick interpreter", rig.time());
}

/// The two ways to run every instruction fast.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    MachineCode,
    QuickInterpreter,
}

pub const WAYS: [Way; 2] = [Way::MachineCode, Way::QuickInterpreter];

impl Way {
    /// A copy of the rig that runs this way.
    pub fn of(self, rig: &Rig) -> Rig {
        let mut rig = rig.clone();
        match self {
            Self::MachineCode => rig.compile(),
            Self::QuickInterpreter => rig.forgo_machine_code(),
        }
        rig
    }

    #[track_caller]
    pub fn assert_taken(self, rig: &Rig, at_least: u64) {
        match self {
            Self::MachineCode => assert_ran_machine_code(rig, at_least),
            Self::QuickInterpreter => assert_ran_quickly(rig, at_least),
        }
    }
}

/// Each of that many seeds, each way.
pub fn seeds_and_ways(seeds: u64) -> impl Iterator<Item = (u64, Way)> {
    (0..seeds).flat_map(|seed| WAYS.map(|way| (seed, way)))
}

#[test]
fn running_gives_the_same_state_and_edges_as_stepping() {
    let (mut edges, mut interrupts) = (0, 0);
    for seed in 0..60 {
        let mut random = Random(seed);
        let mut stepped = busy_program(seed);
        let [mut watched, mut lazy, mut quick] = [(); 3].map(|()| stepped.clone());
        watched.compile();
        quick.forgo_machine_code();
        lazy.set_attention(Attention::default());
        for _ in 0..40 {
            for _ in 0..=random.below(1500) {
                assert_eq!(stepped.step_to_stop(), Stop::Reached, "seed {seed}");
                interrupts += usize::from(stepped.pc() == HANDLER);
            }
            let until = stepped.time();
            let slice = watched.time() + random.below(until - watched.time());
            assert_eq!([watched.run_to(slice), watched.run_to(until)], [Stop::Reached; 2]);
            assert_eq!([lazy.run_to(until), quick.run_to(until)], [Stop::Reached; 2]);
            assert_same_state(&stepped, &quick, seed);
            assert_same_state(&stepped, &watched, seed);
            assert_same_state(&stepped, &lazy, seed);
            let level = random.pick(&[External::Low, External::High]);
            for rig in [&mut stepped, &mut watched, &mut lazy, &mut quick] {
                rig.set_external(pd(2), level);
                rig.serial_receive(seed as u8);
            }
        }
        stepped.step();
        watched.run_to(stepped.time());
        assert_eq!(stepped.events, watched.events, "seed {seed}");
        quick.run_to(stepped.time());
        assert_eq!(stepped.events, quick.events, "seed {seed}");
        assert_ran_machine_code(&watched, 1000);
        assert_ran_quickly(&quick, 1000);
        assert_eq!(
            (stepped.clocks_in_machine_code(), stepped.clocks_interpreted_quickly()),
            (0, 0)
        );
        assert!(stepped.events.is_sorted_by_key(|(at, _)| *at), "seed {seed}");
        edges += stepped.events.iter().filter(|(_, it)| matches!(it, Event::Pin { .. })).count();
    }
    assert!(edges > 10_000 && interrupts > 10_000, "only {edges} edges, {interrupts} interrupts");
}

#[test]
fn a_run_stops_at_any_cycle_with_the_flags_of_the_plain_step() {
    let mut covered = BTreeSet::new();
    for (seed, way) in seeds_and_ways(100) {
        let mut generator = Generator::new(seed, &[GPIOR0, GPIOR1, SREG]);
        let mut stepped = Rig::new(&format!("again: {} jmp again", generator.stream(300)));
        (0..32).for_each(|register| stepped.put(register, generator.random.byte() as u8));
        let mut fast = way.of(&stepped);
        for _ in 0..300 {
            fast.run_to(fast.time() + generator.random.below(60));
            while stepped.time() < fast.time() {
                stepped.step();
            }
            assert_same_state(&stepped, &fast, seed);
        }
        way.assert_taken(&fast, fast.time() / 4);
        covered.append(&mut generator.covered);
    }
    assert!(is_every_instruction(&covered));
}

/// Copies D9 to D2 and D6 to ICP1, and moves T0 every 97 cycles.
#[derive(Clone)]
struct Loopback;

impl Device for Loopback {
    fn answer(&mut self, at: u64, driven: Driven) -> (u32, u32) {
        let copy =
            |from: PortPin, to: PortPin| to.mask() * u32::from(driven.raised & from.mask() != 0);
        let clock = pd(4).mask() * (at / 97 % 2) as u32;
        (
            pd(2).mask() | pb(0).mask() | pd(4).mask(),
            copy(pb(1), pd(2)) | copy(pd(6), pb(0)) | clock,
        )
    }

    fn next(&self, after: u64) -> Option<u64> {
        Some((after / 97 + 1) * 97)
    }

    fn volts(&self, _: AnalogInput, at: u64) -> Option<f64> {
        Some((at % 500) as f64 / 100.0)
    }
}

#[test]
fn wires_hear_the_same_whether_a_run_is_stepped_sliced_or_compiled() {
    const END: u64 = 30_000;
    let followed = pb(1).mask() | pd(6).mask();
    let mut changes = 0;
    for seed in 0..40 {
        let mut random = Random(seed);
        let mut rigs = [(); 3].map(|()| busy_program(seed));
        // A breakpoint that is never met keeps it on the plain interpreter.
        rigs[0].set_breakpoints(&[0x7000]);
        rigs[2].compile();
        rigs[2].set_attention(Attention::default());
        let mut longest_slices = [1, 300, END].into_iter();
        let heard = rigs.each_mut().map(|rig| {
            let longest = longest_slices.next().unwrap();
            let mut circuit = Circuit::new(rig, followed, Loopback);
            while rig.time() < END {
                if rig.time() >= 100 && rig.get(DDRB) & 1 != 0 {
                    rig.put(DDRB, 0x3e);
                }
                let end = if rig.time() < 100 { 100 } else { END };
                circuit = circuit.run_to(rig, end.min(rig.time() + 1 + random.below(longest)));
            }
            let changes = circuit.changes.iter().map(|(at, it)| (*at, it.raised & followed));
            (changes.collect::<Vec<_>>(), circuit.wakes)
        });
        for other in [1, 2] {
            assert_same_state(&rigs[0], &rigs[other], seed);
            assert_eq!(heard[0], heard[other], "seed {seed}");
        }
        assert_eq!(rigs[0].events, rigs[1].events, "seed {seed}");
        assert_ran_machine_code(&rigs[2], 1);
        changes += heard[0].0.len();
    }
    assert!(changes > 500, "only {changes} changes");
}

#[test]
fn a_snapshot_goes_on_exactly_as_the_original_does() {
    let mut original = busy_program(1);
    original.wait(10_000);
    let mut snapshot = original.clone();
    original.wait(50_000);
    snapshot.wait(50_000);
    assert_same_state(&original, &snapshot, 1);
    assert_eq!(original.events, snapshot.events);
}

#[test]
fn random_writes_to_any_register_have_the_same_effect_watched_or_not() {
    for seed in 0..300 {
        let mut random = Random(seed);
        let mut watched = Rig::new("put DDRB, 0x0e; put DDRD, 0x68; put SMCR, 1; sleep");
        watched.wait(20);
        let mut lazy = watched.clone();
        lazy.set_attention(Attention::default());
        for _ in 0..200 {
            let address = random.pick(IO_REGISTERS).address as u8;
            let (value, level) =
                (random.byte() as u8, random.pick(&[External::Low, External::High]));
            let scale = random.below(13);
            let until = watched.time() + random.below(1 << scale);
            for rig in [&mut watched, &mut lazy] {
                if ![SPL, SPH, SREG, WDTCSR].contains(&address) {
                    rig.put(address, value);
                }
                rig.set_external(pb(0), level);
                while rig.run_to(until) == Stop::Halted {}
            }
            assert_same_state(&watched, &lazy, seed);
        }
    }
}

#[test]
fn random_flash_never_panics_or_hangs_and_runs_as_it_steps() {
    for (seed, way) in seeds_and_ways(12) {
        let mut random = Random(seed);
        let mut fast = Rig::new("");
        let flash: Vec<u8> = (0..0x8000).map(|_| random.below(256) as u8).collect();
        fast.write_flash(0, &flash);
        fast = way.of(&fast);
        for _ in 0..300 {
            fast.reset(ResetCause::External);
            fast.set_pc(random.below(0x8000) as u32);
            fast.set_sp(random.pick(&[0x101, 0x500, 0x8fe]));
            (0..32).for_each(|register| {
                fast.put(register, random.byte() as u8 & random.pick(&[7, 0xff]))
            });
            let mut stepped = fast.clone();
            let stop = fast.run_to(fast.time() + 2000);
            if fast.is_asleep() || stop == Stop::Halted {
                continue;
            }
            while stepped.time() < fast.time() {
                stepped.step();
            }
            assert_same_state(&stepped, &fast, seed);
        }
        way.assert_taken(&fast, 300);
    }
}

#[test]
fn a_run_crashes_where_the_plain_step_does() {
    for source in [
        // A new depth is left to the interpreter, so these go down once first.
        "put SPH, 1; put SPL, 0; put SPH, 8; again: push r0; rjmp again",
        "put SPH, 1; put SPL, 0; put SPH, 8; again: rcall again",
        "again: nop; push r0; rjmp again",
        "again: nop; rcall again",
        "put SPH, 4; again: pop r0; rjmp again",
        "nop; ret",
        "ldi r16, 9; out SPH, r16; nop; pop r0",
        "ldi r16, 0; out SPH, r16; out SPL, r16",
        "ldi r30, 0xff; ldi r31, 0xff; ijmp",
        "inc r0; .word 0x0001",
    ] {
        for way in WAYS {
            let mut stepped = Rig::new(source);
            let mut fast = way.of(&stepped);
            let stop = fast.run_to(100_000);
            assert!(matches!(stop, Stop::Fault(_)), "{source}");
            way.assert_taken(&fast, 1 + fast.time() / 16);
            while stepped.step_to_stop() == Stop::Reached {}
            assert_eq!(stepped.fault(), fast.fault(), "{source}");
            assert_same_state(&stepped, &fast, 0);
        }
    }
}

#[test]
fn a_run_keeps_every_pointer_inside_the_data_space() {
    // Z visits every address. The peripherals are only read.
    let mut stepped = Rig::new(
        "again: ld r2, Z; add r3, r2; ldd r2, Z+63; add r3, r2; lpm r2, Z; add r3, r2
         movw r26, r30; ld r2, -X; add r3, r2; cpi r31, 1; brcs next; cpi r31, 0xff; breq next
         st Z, r3; std Z+63, r3; next: adiw r30, 1; brne again",
    );
    let fast = WAYS.map(|way| (way, way.of(&stepped)));
    // A breakpoint that is never met keeps it on the plain interpreter.
    stepped.set_breakpoints(&[0x7000]);
    stepped.finish();
    for (way, mut fast) in fast {
        fast.finish();
        assert_same_state(&stepped, &fast, 0);
        assert_eq!(stepped.events, fast.events);
        way.assert_taken(&fast, fast.time() / 5);
    }
    assert_eq!(stepped.clocks_in_machine_code(), 0);
}

#[test]
fn a_busy_program_is_compiled_unasked() {
    let mut rig = Rig::new("again: adiw r24, 1; adc r8, r24; rjmp again");
    rig.wait(3_000_000);
    assert_ran_machine_code(&rig, 1_900_000);
}

#[test]
fn a_run_misses_no_watchpoint() {
    for (address, write) in
        [(0x200, true), (0x200, false), (0x5f, true), (0x3e, false), (0x3e, true)]
    {
        let source = "sts 0x200, r0; lds r0, 0x200; out SREG, r0; in r0, GPIOR0; out GPIOR0, r0";
        for way in WAYS {
            let mut rig = way.of(&Rig::new(source));
            let mut unwatched = rig.clone();
            unwatched.run_to(100);
            way.assert_taken(&unwatched, 6);
            rig.set_watchpoints(&[Watchpoint { address, length: 1, read: !write, write }]);
            assert_eq!(rig.run_to(100), Stop::Watchpoint { address, write });
        }
    }
}

#[test]
fn looking_for_hazards_changes_no_state_and_no_edge() {
    use atmega328p::hazards::{Sign, Symbols};
    let mut collisions = 0;
    for seed in 0..30 {
        let mut plain = busy_program(seed);
        let mut looking = plain.clone();
        looking.watch_for_hazards(Symbols { heap_start: Some(0x8f8), heap_pointer: Some(0x700) });
        looking.compile();
        assert_eq!(plain.run_to(100_000), Stop::Reached);
        while looking.run_to(plain.time()) == Stop::Attention {}
        assert_same_state(&plain, &looking, seed);
        assert_eq!(plain.events, looking.events, "seed {seed}");
        assert_ran_machine_code(&looking, 1000);
        let signs = looking.drain_signs();
        collisions += signs.filter(|(_, it)| matches!(it, Sign::StackCollision { .. })).count();
    }
    assert!(collisions >= 20, "only {collisions} collisions");
}
