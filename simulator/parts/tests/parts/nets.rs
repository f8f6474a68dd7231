//! How parts share nets: strengths, resistors, diodes, buses, power and loops.

use std::sync::Arc;

use unosim_circuit::bus::{I2c, I2cEvent, Spi, SpiEvent};
use unosim_circuit::{Context, Device, Diagram, Gravity, Kind, Part, Probe, Volts, legs};

use crate::bench::{Bench, SDA};

fn resistor(id: &str, value: &str) -> Part {
    Part::new(id, "resistor").with_attr("value", value)
}

#[test]
fn the_chips_pull_up_can_be_the_top_of_a_divider() {
    let mut bench = Bench::new([resistor("r", "35k")], &["r:1 A0", "r:2 GND"]);
    assert_eq!(bench.volts(14), Some(0.0));
    bench.input(14, true);
    assert_eq!(bench.volts(14), Some(2.5));
}

#[test]
fn resistor_values_are_read_as_people_write_them() {
    for value in ["4700", "4.7k", "4k7", "4.7 kΩ", "0.0047M", "4700 ohm"] {
        let parts = [resistor("a", value), resistor("b", "4700")];
        let bench = Bench::new(parts, &["a:1 5V", "a:2 A0", "b:1 A0", "b:2 GND"]);
        assert_eq!(bench.volts(14), Some(2.5), "{value}");
    }
}

#[test]
fn leds_drop_their_forward_voltage_so_two_light_in_series_and_three_do_not() {
    for (count, brightness) in [(1, 1.0), (2, 1.0), (3, 0.0)] {
        let leds = (0..count).map(|index| Part::new(&format!("led{index}"), "led"));
        let mut wires = vec!["r:1 2".to_owned(), "r:2 led0:A".into(), "r:2 A0".into()];
        wires.extend((1..count).map(|index| format!("led{}:C led{index}:A", index - 1)));
        wires.push(format!("led{}:C GND", count - 1));
        let wires: Vec<_> = wires.iter().map(String::as_str).collect();
        let mut bench = Bench::new(leds.chain([resistor("r", "10k")]), &wires);
        assert_eq!(bench.volts(14), None);
        bench.write(2, true);
        assert_eq!(bench.part("led0").value("brightness"), Some(brightness));
        let expected = f64::min(5.0, 2.0 * f64::from(count));
        assert!((bench.volts(14).unwrap() - expected).abs() < 0.02, "{:?}", bench.volts(14));
    }
}

#[test]
fn charlieplexed_leds_light_one_at_a_time() {
    let pairs = [(2, 3), (3, 2), (2, 4), (4, 2), (3, 4), (4, 3)];
    let id = |(from, to)| format!("led{from}{to}");
    let leds = pairs.map(|pair| Part::new(&id(pair), "led"));
    let resistors = [2, 3, 4].map(|pin| resistor(&format!("r{pin}"), "100"));
    let mut wires = [2, 3, 4].map(|pin| format!("r{pin}:1 {pin}")).to_vec();
    for pair in pairs {
        wires.extend([
            format!("{}:A r{}:2", id(pair), pair.0),
            format!("{}:C r{}:2", id(pair), pair.1),
        ]);
    }
    let wires: Vec<_> = wires.iter().map(String::as_str).collect();
    let dark = Bench::new(leds.into_iter().chain(resistors), &wires);
    for pair in pairs {
        let mut bench = dark.clone();
        bench.write_all([(pair.0, true), (pair.1, false)]);
        let is_lit = |it: &(u8, u8)| bench.part(&id(*it)).value("brightness") == Some(1.0);
        assert_eq!(pairs.into_iter().filter(is_lit).collect::<Vec<_>>(), [pair]);
    }
}

#[test]
fn the_chips_pull_up_does_not_light_an_led() {
    let mut bench = Bench::new([Part::new("it", "led")], &["it:A 2", "it:C GND"]);
    bench.input(2, true);
    assert_eq!(bench.value("brightness"), 0.0);
}

#[test]
fn a_switch_across_the_rails_is_warned_of_once() {
    let mut bench = Bench::new([Part::new("it", "button")], &["it:1 5V", "it:2 GND"]);
    bench.control("pressed", 1.0);
    bench.wait_micros(2000);
    assert_eq!(bench.warnings().len(), 1);
}

#[test]
fn mistakes_in_a_diagram_are_found_and_the_rest_is_wired() {
    let mut diagram = Diagram::new("nano");
    diagram.part_mut("nano").unwrap().set_attr("frequency", "8m");
    diagram.add(Part::new("led", "wokwi-led").with_attr("colour", "red"));
    diagram.add(Part::new("x", "chip-x")).add(Part::new("s", "servo")).add(Part::new("s", "led"));
    diagram.connect("led:A", "nano:13.2").connect("led:B", "nano:A7").connect("gone:1", "nano:2");
    diagram.connect("x:1", "nano:3").connect("s:V+", "nano:GND.3");
    let netlist = unosim_parts::compile(diagram).unwrap();
    let found: Vec<_> = netlist.findings().iter().map(|it| (it.gravity, &*it.message)).collect();
    let slow = "the frequency of `nano` is 8m, but unosim's chip always runs at 16 MHz, so it counts as 16m";
    let expected = [
        (Gravity::Odd, slow),
        (Gravity::UnknownName, "a led has no attribute `colour`"),
        (Gravity::UnknownKind, "unosim has no part `chip-x`"),
        (Gravity::Invalid, "the id `s` is taken"),
        (Gravity::UnknownName, "a led has no leg `B`"),
        (Gravity::UnknownName, "there is no part `gone`"),
        (
            Gravity::Odd,
            "`s`'s vcc leg is wired to the 0 V rail. It works here, but a real one would not",
        ),
    ];
    assert_eq!((found, netlist.wired_pins()), (expected.to_vec(), 1 << 13));
}

legs! {
    A: Input "a";
    B: Input "b";
    OUT: ThreeState "out";
    SELECT: Input "select";
    DATA: OpenDrain "sda";
    CLOCK: OpenDrain "scl";
    VCC: Supply "vcc";
}

#[derive(Clone)]
struct Nand;

static NAND: Kind = Kind::new("nand", LEGS, |_| Box::new(Nand));

impl Device for Nand {
    fn legs_changed(&mut self, context: &mut Context) {
        context.set(OUT, !(context.is_high(A) && context.is_high(B)));
    }
}

#[test]
fn a_latch_settles_even_from_a_tie_and_a_ring_is_an_error() {
    let gates = ["p", "q"].map(|id| Part::of_kind(id, &NAND));
    let wires = ["p:a 2", "q:a 3", "p:out q:b", "q:out p:b", "p:out 4", "q:out 5"];
    let mut latch = Bench::new(gates, &wires);
    latch.write_all([(2, true), (3, true)]);
    assert_ne!(latch.is_high(4), latch.is_high(5));
    assert!(latch.warnings().is_empty());

    let mut ring = Bench::new([Part::of_kind("it", &NAND)], &["it:a 2", "it:out it:b"]);
    ring.write(2, true);
    assert_eq!(ring.warnings(), ["the circuit never settles: a loop through `it` keeps flipping"]);
}

/// Gives back the sum of the bytes that it was sent, on either bus.
#[derive(Clone)]
struct Adder {
    i2c: I2c,
    spi: Spi,
    sum: u8,
}

static ADDER: Kind = Kind::new("adder", LEGS, |_| {
    let spi = Spi::new(A, B, SELECT).with_output(OUT);
    Box::new(Adder { i2c: I2c::new(DATA, CLOCK, 0x42), spi, sum: 0 })
});

impl Device for Adder {
    fn legs_changed(&mut self, context: &mut Context) {
        match self.i2c.poll(context) {
            Some(I2cEvent::Received(0)) => self.i2c.refuse(context),
            Some(I2cEvent::Received(byte)) => self.sum += byte,
            Some(I2cEvent::Requested) => self.i2c.send(context, self.sum),
            _ => {}
        }
        match self.spi.poll(context) {
            Some(SpiEvent::Selected) => self.spi.reply(context, 0xa5),
            Some(SpiEvent::Received(byte)) => {
                self.sum += byte;
                self.spi.reply(context, self.sum);
            }
            _ => {}
        }
    }
}

fn adder() -> Bench {
    let wires =
        ["it:sda A4", "it:scl A5", "it:a 13", "it:b 11", "it:out 12", "it:select 10", "it:vcc 2"];
    Bench::new([Part::of_kind("it", &ADDER)], &wires)
}

#[test]
fn an_i2c_target_answers_its_own_address_and_can_refuse() {
    let mut bench = adder();
    assert!(bench.i2c_write(0x42, &[0x81, 0x14]));
    assert!(!bench.i2c_write(0x43, &[1]) && !bench.i2c_write(0x42, &[0]));
    assert_eq!(bench.i2c_read(0x42, 2), Some(vec![0x95; 2]));
    assert!(bench.is_high(SDA));
}

#[test]
fn an_spi_target_replies_while_it_is_selected() {
    let mut bench = adder();
    bench.write(10, true);
    bench.write(10, false);
    assert_eq!([0x81, 2, 0].map(|byte| bench.spi(byte)), [0xa5, 0x81, 0x83]);
    bench.write(10, true);
    assert_eq!((bench.spi(1), bench.volts(12)), (0, None));
}

#[test]
fn a_device_forgets_without_power_and_remembers_through_rewiring() {
    let mut bench = adder();
    bench.i2c_write(0x42, &[7]);
    let mut diagram = bench.circuit.diagram().clone();
    diagram.add(Part::new("led", "led")).connect("led:A", "uno:7");
    bench.circuit.rewire(Arc::new(unosim_parts::compile(diagram).unwrap()));
    assert_eq!(bench.i2c_read(0x42, 1), Some(vec![7]));
    bench.write(2, false);
    assert_eq!(bench.i2c_read(0x42, 1), None);
    bench.write(2, true);
    assert_eq!(bench.i2c_read(0x42, 1), Some(vec![0]));
}

/// A clone knows no solutions, so one that is cloned before each change always runs the solver.
#[test]
fn an_island_that_is_recalled_is_as_it_would_be_solved() {
    let mut parts = vec![
        Part::new("digits", "wokwi-7segment").with_attr("digits", 4),
        Part::new("shifter", "wokwi-74hc595"),
        Part::new("button", "wokwi-pushbutton"),
    ];
    let mut wires: Vec<String> = [
        "shifter:DS 10",
        "shifter:SHCP 11",
        "shifter:STCP 11",
        "shifter:OE 12",
        "shifter:MR 5V",
        "button:1.l 2",
        "button:2.l GND",
    ]
    .map(String::from)
    .into();
    wires.extend((1..=4).map(|digit| format!("digits:DIG{digit} {}", digit + 1)));
    for (segment, end) in [("A", "6"), ("B", "7"), ("C", "shifter:Q0"), ("D", "shifter:Q1")] {
        parts.push(Part::new(&format!("r{segment}"), "wokwi-resistor").with_attr("value", 100));
        wires.extend([format!("digits:{segment} r{segment}:1"), format!("r{segment}:2 {end}")]);
    }
    // An island with one pin, which a device and a probe move too.
    parts.push(Part::new("lamp", "wokwi-led"));
    parts.push(Part::new("r", "wokwi-resistor").with_attr("value", 220));
    parts.push(Part::new("inverter", "wokwi-gate-not"));
    let lone = ["r:1 8", "r:2 lamp:A", "lamp:C shifter:Q2", "inverter:IN r:2", "inverter:OUT 9"];
    wires.extend(lone.map(String::from));
    // With these, the island has more diodes than one word has bits.
    for led in 0..40 {
        parts.push(Part::new(&format!("led{led}"), "wokwi-led"));
        wires.extend([format!("led{led}:A {}", 2 + led % 3), format!("led{led}:C rA:1")]);
    }
    let start = Bench::new(parts, &wires.iter().map(String::as_str).collect::<Vec<_>>());
    for seed in 0..4 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut fast, mut plain) = (start.clone(), start.clone());
        let pins = [2, 3, 6, 8, 8, 10, 11, 12, 4 + seed as u8];
        for step in 0..1500 {
            let (pin, high) = (random.choice(pins).unwrap(), random.bool());
            let (action, pause) = (random.u16(..400), random.u64(..300));
            plain = plain.clone();
            for bench in [&mut fast, &mut plain] {
                match action {
                    0 => bench.circuit.set_control("button", "pressed", high.into()).unwrap(),
                    1..4 => bench.circuit.set_probe(pin, Probe::Firm(Volts(1.0))),
                    4..30 => bench.circuit.set_probe(pin, Probe::Open),
                    30..50 => bench.input(pin, high),
                    _ => bench.write(pin, high),
                }
                bench.wait_micros(pause);
            }
            let [one, other] = [&mut fast, &mut plain].map(|bench| {
                let volts: Vec<_> = (0..14).map(|pin| bench.volts(pin)).collect();
                let parts = (step % 16 == 0).then(|| format!("{:?}", bench.circuit));
                let levels = bench.circuit.take_levels();
                (volts, levels, parts, bench.part("digits").text(), bench.warnings())
            });
            assert_eq!(one, other, "seed {seed}, step {step}");
        }
        let [recalled, anyway] = [fast, plain].map(|bench| bench.circuit.solutions_recalled());
        assert!(recalled > anyway + 50, "seed {seed}: {recalled} against {anyway}");
    }
}
