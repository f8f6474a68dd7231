//! Skipping the turns of waiting loops, against the plain one-instruction step.

use atmega328p::hazards::{Sign, Symbols};
use atmega328p::io::*;
use atmega328p::{Attention, Event, Stop, Watchpoint};

use crate::circuit::Circuit;
use crate::fast_paths::{WAYS, Way, assert_same_state, seeds_and_ways};
use crate::random::{Generator, Random};
use crate::rig::{Rig, pb, pd};

/// Every handler counts in 0x100 and 0x101, and takes a received byte to 0x102.
const PRELUDE: &str = "
    handler: push r24; in r24, SREG; push r24; push r25
    lds r24, 0x100; lds r25, 0x101; adiw r24, 1; sts 0x100, r24; sts 0x101, r25
    lds r24, UCSR0A; sbrs r24, 7; rjmp done; lds r24, UDR0; sts 0x102, r24
    done: pop r25; pop r24; out SREG, r24; pop r24; reti

    ticks: in r19, SREG; cli; lds r23, 0x100; lds r24, 0x101; in r22, TCNT0
    sbis TIFR0, 0; rjmp fresh; cpi r22, 0xff; breq fresh; subi r23, 0xff; sbci r24, 0xff
    fresh: out SREG, r19; ldi r20, 2
    double: add r22, r22; adc r23, r23; adc r24, r24; dec r20; brne double; ret

    start: put DDRB, 0x2e; put DDRD, 0x68; put UBRR0L, 3; put UCSR0B, 0x90
    put TCCR0A, 3; put TCCR0B, 3; put TIMSK0, 1; sei";

/// Runs `setup` once and `body` for ever. Timer 0 runs as it does under the Arduino core.
pub fn program(setup: &str, body: &str) -> Rig {
    let vectors = "jmp handler\n".repeat(25);
    Rig::new(&format!("jmp start\n{vectors}{PRELUDE}\n{setup}\nagain: {body}\njmp again"))
}

/// Runs the program that way and by steps, and returns the former. At random cycles a device moves
/// D2 and D8 and a byte arrives, and the two are compared.
pub fn run_against_steps(mut stepped: Rig, way: Way, seed: u64, end: u64) -> Rig {
    let mut random = Random(seed);
    let (inputs, mut at) = (pd(2).mask() | pb(0).mask(), 0);
    let mut levels = vec![(0, inputs, 0)];
    while at < end {
        at += 1 + random.below(30_000);
        levels.push((at, inputs, random.below(1 << 16) as u32 & inputs));
    }
    let mut fast = way.of(&stepped);
    // Edges that nobody watches are no events, and so must be foreseen.
    let edges = if seed.is_multiple_of(3) { u32::MAX } else { pb(5).mask() };
    let [mut wires, mut fast_wires] = [&mut stepped, &mut fast].map(|rig| {
        rig.set_attention(Attention { edges, ..Attention::default() });
        Circuit::new(rig, inputs, levels.clone())
    });
    while fast.time() < end {
        let until = fast.time() + 1 + random.below(40_000);
        fast_wires = fast_wires.run_to(&mut fast, until);
        while stepped.time() < until {
            wires = wires.step(&mut stepped);
        }
        stepped.collect();
        assert_same_state(&stepped, &fast, seed);
        assert_eq!(stepped.events, fast.events, "seed {seed}");
        let byte = random.byte() as u8;
        stepped.serial_receive(byte);
        fast.serial_receive(byte);
    }
    assert_eq!(stepped.skipped(), Default::default());
    fast
}

fn edges_of_led(rig: &Rig) -> usize {
    rig.events
        .iter()
        .filter(|(_, it)| matches!(it, Event::Pin { pin, .. } if *pin == pb(5)))
        .count()
}

/// Each loop must toggle D13 now and then, and spend at least half of its time skipped.
fn assert_skipped(loops: &[(&str, &str)], is_timed: bool) {
    for (setup, body) in loops {
        for (seed, way) in seeds_and_ways(3) {
            let rig = run_against_steps(program(setup, body), way, seed, 250_000);
            let skipped = if is_timed { rig.skipped().timed } else { rig.skipped().repeating };
            assert!(skipped > rig.time() / 2, "{way:?}, seed {seed}: {skipped} clocks of {body}");
            assert!(edges_of_led(&rig) > 2, "seed {seed}: {body} never left its wait");
            way.assert_taken(&rig, 100);
        }
    }
}

/// Toggles D13 if r24 has changed.
const REPORT: &str = "cp r24, r2; breq same; mov r2, r24; sbi PINB, 5; same:";

#[test]
fn loops_that_come_back_to_the_same_state_are_skipped() {
    let report = |body: &str| format!("{body}; {REPORT}");
    let long = "ldi r17, 75; spend: nop; dec r17; brne spend; lds r24, 0x100";
    assert_skipped(
        &[
            // A clock that an interrupt keeps, a received byte, and a pin.
            ("", &report("in r0, SREG; cli; lds r24, 0x100; out SREG, r0")),
            ("", &report("cli; lds r24, 0x100; sei")),
            ("", &report("rcall get; rjmp got; get: push r28; lds r24, 0x102; pop r28; ret; got:")),
            ("", "low: sbis PIND, 2; rjmp low; sbi PINB, 5; high: sbic PIND, 2; rjmp high"),
            ("ldi r26, PINB; ldi r27, 0", &report("ld r24, X; andi r24, 1")),
            // Writes that change nothing.
            ("", &report("in r3, PORTD; out PORTD, r3; cbi DDRD, 2; lds r24, 0x100")),
            ("", &report("put TCCR0A, 3; put OCR2A, 9; put16 OCR1AL, 300; lds r24, 0x100")),
            // What changes with no event.
            ("put TCCR2B, 4", "wait: sbis TIFR2, 0; rjmp wait; sbi TIFR2, 0; sbi PINB, 5"),
            ("put OCR0A, 99; put TCCR0A, 0x83", &report("in r24, PIND; andi r24, 0x40")),
            // The watchdog would bite after 16 ms.
            ("put WDTCSR, 0x18; put WDTCSR, 0x08", &report("wdr; lds r24, 0x100")),
            ("put TCCR0B, 4", &report(long)),
        ],
        false,
    );
}

#[test]
fn loops_that_watch_a_count_are_skipped() {
    let delay = "rcall ticks; sub r22, r8; sbc r23, r9; sbc r24, r10
        cpi r22, 0xe8; sbci r23, 3; cpc r24, r1; brcs again
        ldi r18, 0xe8; add r8, r18; ldi r18, 3; adc r9, r18; adc r10, r1; sbi PINB, 5";
    let two_callers = format!("rcall ticks; sts 0x200, r22; {delay}");
    let wide = "lds r24, TCNT1L; lds r25, TCNT1H; subi r24, 0x34; sbci r25, 0x52; brlt again
        put16 TCNT1L, 0; sbi PINB, 5";
    let report = |body: &str| format!("{body}; {REPORT}");
    assert_skipped(
        &[
            ("", delay),
            ("", &two_callers),
            ("put TCCR1B, 1", wide),
            // Up and down.
            ("put TCCR2A, 1; put TCCR2B, 4", &report("lds r24, TCNT2; andi r24, 0x80")),
            ("ldi r17, 3", &report("in r24, TCNT0; mul r24, r17; mov r24, r1")),
            // A timeout around a wait for a pin.
            ("", &report("rcall ticks; in r3, PIND; bst r3, 2; bld r24, 7")),
        ],
        true,
    );
}

#[test]
fn loops_that_count_down_are_skipped() {
    let count = "lds r24, 0x100; ldi r25, 9; ldi r26, 0; ldi r27, 0";
    for body in [
        "sbiw r24, 1",
        "subi r24, 1; sbci r25, 0; sbci r26, 0",
        "subi r24, 1; sbci r25, 0; sbci r26, 0; sbci r27, 0",
        "sbiw r24, 1; sbci r26, 0",
        // These start from 0, and wrap.
        "dec r26",
        "sbiw r26, 1",
    ] {
        for (seed, way) in seeds_and_ways(2) {
            let rig = program("", &format!("{count}; down: {body}; brne down; sbi PINB, 5"));
            let rig = run_against_steps(rig, way, seed, 300_000);
            // One byte's worth is barely long enough to be worth a look.
            let least = if body == "dec r26" { 1000 } else { rig.time() / 2 };
            assert!(rig.skipped().counting_down > least, "{body}: {:?}", rig.skipped());
            assert!(edges_of_led(&rig) > 1, "{body}");
        }
    }
}

#[test]
fn a_loop_is_looked_at_afresh_when_the_flash_changes() {
    let with = |mask| program("", &format!("in r24, TCNT0; andi r24, {mask}; {REPORT}"));
    for way in WAYS {
        let mut stepped = with(0x80);
        let mut rig = way.of(&stepped);
        stepped.set_breakpoints(&[0x7000]);
        for rig in [&mut stepped, &mut rig] {
            rig.wait(100_000);
            rig.write_flash(0, with(0x20).flash());
            rig.wait(100_000);
        }
        assert_eq!(stepped.events, rig.events);
        assert!(rig.skipped().timed > 120_000, "{:?}", rig.skipped());
    }
}

#[test]
fn a_watchdog_that_is_fed_in_a_skipped_loop_bites_on_time_once_it_is_not() {
    let body = "wdr; lds r24, 0x100; cpi r24, 3; brcs again; cli; starve: nop; rjmp starve";
    for (seed, way) in seeds_and_ways(2) {
        let rig = program("put WDTCSR, 0x18; put WDTCSR, 0x08", body);
        let rig = run_against_steps(rig, way, seed, 400_000);
        assert!(rig.events.iter().any(|(_, event)| matches!(event, Event::Reset(_))));
        assert!(rig.skipped().repeating > 300_000);
    }
}

#[test]
fn loops_that_only_seem_to_wait_lose_nothing() {
    for body in [
        // They count their turns: in a register, in RAM, or in a peripheral.
        "adiw r28, 1",
        "lds r0, 0x300; inc r0; sts 0x300, r0; eor r0, r0; cp r0, r0",
        "in r0, GPIOR1; inc r0; out GPIOR1, r0; eor r0, r0; cp r0, r0",
        "rcall ticks; adiw r28, 1",
        // They gather what they read from a timer, or put it somewhere that depends on it.
        "in r0, TCNT0; add r2, r0",
        "in r0, TCNT0; eor r2, r0; eor r0, r0",
        "mov r7, r6; mov r6, r5; mov r5, r4; mov r4, r3; mov r3, r2; in r2, TCNT0",
        "in r30, TCNT0; ldi r31, 3; st Z, r30",
        "in r0, TCNT0; out OCR0A, r0",
        "in r30, TCNT0; ldi r31, 0; lpm r0, Z; sbrc r0, 3; sbi PINB, 5",
        "in r0, TCNT0; cp r0, r2; mov r2, r0; breq again; sbi PINB, 5",
        // They look like countdowns.
        "ldi r25, 9; down: sbiw r24, 1; sbci r25, 0; brne down; sbi PINB, 5",
        "ldi r25, 9; down: sbiw r24, 2; brne down; sbi PINB, 5",
        "ldi r25, 9; down: dec r24; sbci r25, 0; brne down; sbi PINB, 5",
        "ldi r25, 9; down: subi r24, 1; subi r25, 1; brne down; sbi PINB, 5",
        // They put a peripheral back as it was.
        "sbi PORTB, 5; cbi PORTB, 5",
        "sbi PINB, 5; sbi PINB, 5",
        "put TCNT2, 0; put TCCR2B, 1",
        "lds r0, UDR0",
    ] {
        for (seed, way) in seeds_and_ways(2) {
            run_against_steps(program("", body), way, seed, 60_000);
        }
    }
}

/// Random instructions between reads of random timers and pins, and a random test of the outcome.
fn random_loop(seed: u64) -> Rig {
    let io = [GPIOR0, GPIOR1, PIND, TIFR2, TIFR1, TCNT0, TCNT2, PORTB, OCR2A, TCCR2A];
    let mut generator = Generator::new(seed, &io);
    let pieces = 1 + generator.random.below(7);
    let stream = generator.stream(pieces as usize);
    let random = &mut generator.random;
    let mut setup = String::new();
    for (register, bits, always) in [
        (TCCR1A, 0xf3, 0),
        (TCCR2A, 0xf3, 0),
        (OCR2A, 0xff, 0x40),
        (OCR2B, 0xff, 0),
        (OCR1AH, 0xff, 1),
        (OCR1AL, 0xff, 0),
        (TCCR1B, 0x09, 2),
        (TCCR2B, 0x0b, 4),
        (TCCR0B, 0x01, 4),
    ] {
        setup += &format!("put {register}, {}\n", random.below(256) & bits | always);
    }
    let mut body = String::new();
    let is_used = |register: &u8| {
        let mut words = stream.split(|letter: char| !letter.is_alphanumeric());
        words.any(|word| word == format!("r{register}"))
    };
    let used: Vec<u8> = (0..32).filter(is_used).chain([16]).collect();
    for register in &used {
        body += &match random.below(10) {
            0 => String::new(),
            1..=4 => format!("ldi r16, {}; mov r{register}, r16\n", random.byte()),
            5 => format!("lds r{register}, TCNT1L; lds r{register}, TCNT1H\n"),
            _ => format!("lds r{register}, {}\n", random.pick(&[TCNT0, TCNT0, TCNT2, PIND, PINB])),
        };
    }
    let (register, bit) = (random.pick(&used), random.below(8));
    let test = match random.below(3) {
        0 => format!("sbrc r{register}, {bit}; rjmp again"),
        _ => format!("{} {}, same", random.pick(&["brbs", "brbc"]), random.below(7)),
    };
    let flags = format!("cp r{}, r{}", random.pick(&used), random.pick(&used));
    // Either way of the test waits, but they differ in length.
    program(&setup, &format!("{body}{flags}\n{stream}{test}; nop; nop; nop; same:"))
}

#[test]
fn random_loops_over_timers_and_pins_run_as_they_step() {
    const SEEDS: u64 = 600;
    let (mut repeating, mut timed) = (0, 0);
    for seed in 0..SEEDS {
        let rig = run_against_steps(random_loop(seed), WAYS[seed as usize % 2], seed, 40_000);
        repeating += u64::from(rig.skipped().repeating > 4000);
        timed += u64::from(rig.skipped().timed > 4000);
    }
    assert!(repeating > SEEDS / 20 && timed > SEEDS / 5, "only {repeating} and {timed} skipped");
}

/// Each waits for the ninth overflow of timer 0, and then writes to 0x200 at byte address 0x400.
fn late_writers() -> impl Iterator<Item = (Way, Rig)> {
    let waits = ["lds r24, 0x100; cpi r24, 9", "rcall ticks; cpi r23, 38"];
    let end = "brcs again; jmp late; .org 0x400; late: sts 0x200, r24; cli; rjmp end";
    let rigs = waits.into_iter().map(move |wait| program("", &format!("{wait}; {end}")));
    rigs.flat_map(|rig| WAYS.map(|way| (way, way.of(&rig))))
}

fn has_mostly_skipped(rig: &Rig) -> bool {
    rig.skipped().total() > rig.time() / 2
}

#[test]
fn a_watchpoint_after_a_skipped_wait_is_hit_on_its_cycle_and_one_inside_on_every_turn() {
    for (_, mut rig) in late_writers() {
        let (mut inside, write_starts) = (rig.clone(), rig.clone().reach(0x400));
        rig.set_watchpoints(&[Watchpoint { address: 0x200, length: 1, read: false, write: true }]);
        assert_eq!(rig.run_to(1_000_000), Stop::Watchpoint { address: 0x200, write: true });
        assert_eq!(rig.time(), write_starts + 2);
        assert!(has_mostly_skipped(&rig));

        inside.wait(20_000);
        inside.set_watchpoints(&[Watchpoint {
            address: 0x100,
            length: 1,
            read: true,
            write: false,
        }]);
        for _ in 0..500 {
            let start = inside.time();
            assert_eq!(inside.run_to(1_000_000), Stop::Watchpoint { address: 0x100, write: false });
            assert!(inside.time() - start < 60);
        }
    }
}

#[test]
fn a_breakpoint_in_a_wait_is_met_on_every_turn() {
    for (_, mut rig) in late_writers() {
        rig.wait(20_000);
        assert!(has_mostly_skipped(&rig));
        let place = rig.pc();
        rig.set_breakpoints(&[place]);
        for _ in 0..100 {
            let start = rig.time();
            assert_eq!(rig.run_to(1_000_000), Stop::Breakpoint);
            assert!(rig.time() - start < 60);
        }
    }
}

#[test]
fn coverage_and_profiles_are_those_of_the_plain_step() {
    let addresses = || (0..0x500).step_by(2);
    for (way, mut rig) in late_writers() {
        rig.mark(addresses());
        let (mut stepped, mut profiled) = (rig.clone(), rig.clone());
        let mut rig = way.of(&rig);
        stepped.start_profile(None);
        profiled.start_profile(None);
        rig.finish();
        profiled.finish();
        while stepped.time() < profiled.time() {
            stepped.step();
        }
        assert!(has_mostly_skipped(&rig) && rig.has_reached(0x400));
        assert!(addresses().all(|at| rig.has_reached(at) == stepped.has_reached(at)), "{way:?}");
        assert_eq!(profiled.profile().unwrap().cycles, stepped.profile().unwrap().cycles);
    }
}

#[test]
fn a_torn_read_in_a_skipped_wait_is_found_on_its_cycle() {
    let body = "lds r24, 0x100; lds r25, 0x101; adiw r24, 1; nop; nop";
    let mut stepped = program("put 0x101, 1", body);
    stepped.watch_for_hazards(Symbols::default());
    let fast = WAYS.map(|way| way.of(&stepped));
    while stepped.time() < 300_000 {
        stepped.step();
    }
    let signs: Vec<_> = stepped.drain_signs().collect();
    assert!(matches!(signs[..], [(_, Sign::TornRead { .. })]), "{signs:?}");
    for mut rig in fast {
        rig.run_to(300_000);
        assert_eq!(rig.drain_signs().collect::<Vec<_>>(), signs);
        assert!(has_mostly_skipped(&rig));
    }
}
