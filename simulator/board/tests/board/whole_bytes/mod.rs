//! Bytes that pass over a bus at once, and outputs that flip by a short cut, against the plain way.

mod program;

use fastrand::Rng;
use unosim_board::circuit::{Device, Diagram, Kind, Part, legs};
use unosim_board::{
    Board, Cycles, Event, Image, Input, Level, Pin, PinSet, Program, Reset, Source, Stop, Watch,
};

legs! {
    SCK: Input "sck";
    SCL: Input "scl";
}

/// It might mind any edge, so a bus that it is on goes bit by bit.
#[derive(Clone)]
struct Bystander;

impl Device for Bystander {}

static BYSTANDER: Kind = Kind::new("bystander", LEGS, |_| Box::new(Bystander));

/// Each part's id and kind, and its legs with the board's that they go to.
const PARTS: [(&str, &str, &str); 13] = [
    ("tft", "ili9341-cap-touch", "cs 3 dc 7 mosi 11 miso 12 sck 13 sda A4 scl A5"),
    ("button", "button", "1.l 2 2.l GND"),
    ("card", "microsd-card", "cs 4 di 11 do 12 sck 13"),
    ("reader", "mfrc522", "sda 5 mosi 11 miso 12 sck 13"),
    ("nokia", "nokia-5110", "ce 6 dc 7 din 11 clk 13"),
    ("oled", "ssd1306", "sda A4 scl A5"),
    ("imu", "mpu6050", "sda A4 scl A5"),
    ("clock", "ds1307", "sda A4 scl A5"),
    ("lcd", "lcd1602", "sda A4 scl A5"),
    ("lamp", "led", "A 9 C GND"),
    ("pull1", "resistor", "1 A4 2 5V"),
    ("pull3", "resistor", "1 10 2 5V"),
    ("pull2", "resistor", "1 12 2 5V"),
];

fn diagram(random: &mut Rng) -> Diagram {
    let mut diagram = Diagram::new("uno");
    for (index, (id, kind, wires)) in PARTS.into_iter().enumerate() {
        if index >= 2 && random.u8(..3) == 0 {
            continue;
        }
        diagram.add(Part::new(id, kind));
        for wire in wires.split(' ').collect::<Vec<_>>().chunks(2) {
            if wire[0] != "miso" || random.u8(..6) != 0 {
                diagram.connect(&format!("{id}:{}", wire[0]), &format!("uno:{}", wire[1]));
            }
        }
    }
    diagram.add(Part::of_kind("bystander", &BYSTANDER));
    diagram
}

fn input(random: &mut Rng) -> Input {
    let is_on = random.bool();
    let control = |part: &str, name: &str| Input::Control {
        part: part.into(),
        name: name.into(),
        value: is_on.into(),
    };
    match random.u8(..24) {
        0 => Input::Reset(if is_on { Reset::Button } else { Reset::Power }),
        1 => control("card", "removed"),
        2..5 => control("tft", "pressed"),
        5..10 => control("button", "pressed"),
        10 => control("reader", "tagPresent"),
        _ => {
            let pin = Pin::new(random.choice([11, 12, 13, 18, 19]).unwrap()).unwrap();
            let held = [Source::Level(Level::Low), Source::Pull(Level::High)];
            Input::Connect {
                pin,
                source: held.get(random.usize(..16)).copied().unwrap_or_default(),
            }
        }
    }
}

fn run(board: &mut Board, until: Cycles) -> Vec<(Cycles, Event)> {
    let mut events = Vec::new();
    while board.now() < until {
        assert_ne!(board.run(until), Stop::Crashed);
        events.extend(board.take_events());
    }
    events
}

/// Says how many bytes passed at once, on SPI and on I²C.
fn compare(seed: u64) -> [u64; 2] {
    let mut random = Rng::with_seed(seed);
    let mut diagram = diagram(&mut random);
    let edges = match seed % 4 {
        0 => PinSet::ALL,
        1 => Pin::all().filter(|_| random.bool()).collect(),
        _ => PinSet::NONE,
    };
    let start = |is_plain, diagram: &Diagram| {
        let flash = program::generate(&mut Rng::with_seed(!seed), is_plain);
        let program = Program::image("random", Image::from_flash(&flash).unwrap());
        let mut board = Board::start(&program).unwrap();
        board.wire(diagram.clone()).unwrap();
        board.set_watch(Watch { edges, ..Watch::default() });
        board
    };
    let mut fast = start(false, &diagram);
    let mut plain =
        start(true, diagram.connect("bystander:sck", "uno:13").connect("bystander:scl", "uno:A5"));
    if seed.is_multiple_of(3) {
        fast.chip_mut().unwrap().compile();
    }
    while fast.now() < Cycles(300_000) {
        let longest = random.choice([10, 300, 10_000]).unwrap();
        let until = fast.now() + Cycles(random.u64(1..longest));
        let place = format!("seed {seed}, cycle {}", until.0);
        assert_eq!(run(&mut fast, until), run(&mut plain, until), "{place}");
        let [one, other] = [&fast, &plain].map(|board| {
            let pins = Pin::all().map(|pin| (board.pin(pin), board.volts(pin)));
            let waves: Vec<_> = edges.iter().map(|pin| board.pwm(pin)).collect();
            (board.now(), pins.collect::<Vec<_>>(), waves, board.chip().unwrap().data())
        });
        assert_eq!(one, other, "{place}");
        if random.u8(..4) == 0 {
            let input = input(&mut random);
            assert_eq!(fast.apply(input.clone()), plain.apply(input), "{place}");
        }
        if random.u8(..16) == 0 {
            fast = fast.snapshot().unwrap();
        }
    }
    let [one, other] = [&fast, &plain].map(|board| {
        let shown: Vec<_> = board.circuit().parts().map(|it| (it.text(), it.pixels())).collect();
        let hazards: Vec<_> = board.hazards().iter().map(|(at, it)| (*at, it.name)).collect();
        (format!("{:?}", board.circuit()), shown, hazards)
    });
    assert_eq!(one, other, "seed {seed}");
    assert_eq!(plain.chip().unwrap().whole_bytes(), [0, 0]);
    let [quiet, anyway] = [&fast, &plain].map(|board| board.chip().unwrap().quiet_toggles());
    assert!(quiet > anyway, "seed {seed}: {quiet} short cuts, against {anyway}");
    fast.chip().unwrap().whole_bytes()
}

#[test]
fn whole_bytes_do_just_what_their_edges_do() {
    let counts: Vec<_> = (0..100).map(compare).collect();
    for (index, bus) in ["SPI", "I²C"].into_iter().enumerate() {
        // A line that an input holds down can keep one run's bus from working at all.
        let busy_runs = counts.iter().filter(|count| count[index] >= 10).count();
        assert!(busy_runs >= 70, "only {busy_runs} runs passed whole bytes on {bus}: {counts:?}");
    }
}
