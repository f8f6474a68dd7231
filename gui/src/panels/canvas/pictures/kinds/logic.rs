//! Gates, flip-flops and the clock generator, as their symbols. A high output is lit.

use super::prelude::*;

const GATES: &[&str] = &[
    "gate-and-2",
    "gate-or-2",
    "gate-xor-2",
    "gate-nand-2",
    "gate-nor-2",
    "gate-xnor-2",
    "gate-not",
    "gate-buffer",
    "mux-2",
];
const FLIP_FLOPS: &[&str] = &["flip-flop-d", "flip-flop-dr", "flip-flop-dsr", "flip-flop-sr"];

pub const GATE: Picture = Picture::new(GATES, gate_footprint, paint_gate)
    .live(show_outputs)
    .words(|part| level(part, "out"))
    .entries(&[
        Entry::new(LOGIC, "AND gate", "wokwi-gate-and-2", "gate"),
        Entry::new(LOGIC, "OR gate", "wokwi-gate-or-2", "gate"),
        Entry::new(LOGIC, "XOR gate", "wokwi-gate-xor-2", "gate"),
        Entry::new(LOGIC, "NAND gate", "wokwi-gate-nand-2", "gate"),
        Entry::new(LOGIC, "NOR gate", "wokwi-gate-nor-2", "gate"),
        Entry::new(LOGIC, "XNOR gate", "wokwi-gate-xnor-2", "gate"),
        Entry::new(LOGIC, "NOT gate", "wokwi-gate-not", "gate"),
        Entry::new(LOGIC, "Buffer", "wokwi-gate-buffer", "gate"),
        Entry::new(LOGIC, "Multiplexer", "wokwi-mux-2", "mux"),
    ]);
pub const FLIP_FLOP: Picture = Picture::new(FLIP_FLOPS, flip_flop_footprint, paint_flip_flop)
    .live(show_outputs)
    .words(|part| level(part, "q"))
    .entries(&[
        Entry::new(LOGIC, "D flip-flop", "wokwi-flip-flop-d", "ff"),
        Entry::new(LOGIC, "D flip-flop with reset", "wokwi-flip-flop-dr", "ff"),
        Entry::new(LOGIC, "D flip-flop with set and reset", "wokwi-flip-flop-dsr", "ff"),
        Entry::new(LOGIC, "SR flip-flop", "wokwi-flip-flop-sr", "ff"),
    ]);
pub const CLOCK: Picture = Picture::new(&["clock-generator"], clock_footprint, paint_clock)
    .words(|part| crate::panels::hertz(part.placed().settings.number("frequency")))
    .entries(&[Entry::new(LOGIC, "Clock generator", "wokwi-clock-generator", "clock")]);

const WIDTH: f32 = 96.0;
const STROKE: f32 = 1.7;
/// The length of an output that no symbol covers.
const STUB: f32 = 17.0;

fn level(part: PartState, leg: &str) -> String {
    format!("{leg} {}", u8::from(is_high(part, leg)))
}

fn show_outputs(stage: &mut Stage) {
    let outputs = stage.subject.footprint.legs.iter().filter(|leg| leg.1.x == WIDTH);
    for (_, at) in outputs.filter(|leg| stage.is_high(&leg.0)) {
        stage.pen.wire(&[*at, *at - vec2(STUB, 0.0)], 2.0 * STROKE, stage.pen.theme.glow);
    }
}

/// Each leg's line runs to the middle, where the symbol will cover it.
fn stubs(pen: &Pen, footprint: &Footprint) {
    let middle = footprint.bounds().center();
    for (_, at) in &footprint.legs {
        let is_at_a_side = at.x == 0.0 || at.x == footprint.size.x;
        let end = if is_at_a_side { pos2(middle.x, at.y) } else { pos2(at.x, middle.y) };
        pen.wire(&[*at, end], STROKE, pen.theme.text);
    }
}

fn symbol(pen: &Pen, outline: &[Pos2]) {
    pen.polygon(outline, pen.theme.control);
    pen.border(outline, STROKE, pen.theme.text);
}

fn case(pen: &Pen, area: Area) {
    pen.block(area, 2.0, pen.theme.control);
    pen.frame(area, 2.0, STROKE, pen.theme.text);
}

fn gate_footprint(form: &Form) -> Footprint {
    let inputs = |height| Footprint::new(WIDTH, height).run((0.0, 9.6), (0.0, 19.2), "A B");
    let footprint = match form.kind_name() {
        "gate-not" | "gate-buffer" => Footprint::new(WIDTH, 38.4).across((0.0, 19.2), "IN"),
        "mux-2" => inputs(48.0).across((48.0, 48.0), "SEL"),
        _ => inputs(38.4),
    };
    footprint.across((WIDTH, 19.2), "OUT")
}

fn paint_gate(pen: &Pen, form: &Form, footprint: &Footprint) {
    let name = form.kind_name().trim_start_matches("gate-").trim_end_matches("-2");
    let (tip, ink) = (pos2(70.0, 19.2), pen.theme.text);
    // The hollow back of an OR, from the bottom up.
    let back = |x: f32| pen.arc((x - 24.3, 19.2), 30.0, 126.0, 54.0);
    stubs(pen, footprint);
    let outline = match name {
        "and" | "nand" => {
            [pen.arc((52.4, 19.2), 17.6, 0.0, 180.0), vec![pos2(26.0, 36.8), pos2(26.0, 1.6)]]
                .concat()
        }
        "not" | "buffer" => vec![tip, pos2(34.0, 36.0), pos2(34.0, 2.4)],
        "mux" => vec![pos2(34.0, 0.0), pos2(64.0, 8.0), pos2(64.0, 30.4), pos2(34.0, 38.4)],
        _ => {
            // From the tip, since only there can all of it be seen.
            let lower = pen.arc((39.5, 1.6), 35.2, 120.0, 180.0);
            let upper = lower[1..].iter().rev().map(|at| pos2(at.x, 38.4 - at.y));
            [lower.clone(), back(26.0), upper.collect()].concat()
        }
    };
    symbol(pen, &outline);
    if name.starts_with('x') {
        pen.line(&back(20.5), STROKE, ink);
    }
    if ["nand", "nor", "xnor", "not"].contains(&name) {
        pen.disc(tip + vec2(4.0, 0.0), 3.5, pen.theme.control);
        pen.ring(tip + vec2(4.0, 0.0), 3.5, STROKE, ink);
    }
    if !["not", "buffer"].contains(&name) {
        pen.text((49.0, 19.2), &name.to_uppercase(), 8.0, pen.theme.muted);
    }
}

fn flip_flop_footprint(form: &Form) -> Footprint {
    let outputs = Footprint::new(WIDTH, 76.8).run((WIDTH, 28.8), (0.0, 19.2), "Q NOTQ");
    let with_data = |it: Footprint| it.run((0.0, 28.8), (0.0, 19.2), "D CLK");
    match form.kind_name() {
        "flip-flop-sr" => outputs.run((0.0, 19.2), (0.0, 19.2), "S CLK R"),
        "flip-flop-dr" => with_data(outputs).across((48.0, 76.8), "R"),
        "flip-flop-dsr" => with_data(outputs).run((48.0, 0.0), (0.0, 76.8), "S R"),
        _ => with_data(outputs),
    }
}

fn paint_flip_flop(pen: &Pen, _: &Form, footprint: &Footprint) {
    let (area, ink) = ([22.0, 9.6, 52.0, 57.6], pen.theme.text);
    stubs(pen, footprint);
    case(pen, area);
    for (name, at) in &footprint.legs {
        let inside = rect(area).shrink(8.0).clamp(*at);
        match name.as_str() {
            "CLK" => pen.line(&[(22.0, at.y - 5.0), (30.0, at.y), (22.0, at.y + 5.0)], 1.2, ink),
            "NOTQ" => {
                pen.text(inside, "Q", 9.0, ink);
                pen.line(&[inside + vec2(-3.5, -5.5), inside + vec2(3.5, -5.5)], 0.9, ink);
            }
            _ => pen.text(inside, name, 9.0, ink),
        }
    }
}

fn clock_footprint(_: &Form) -> Footprint {
    Footprint::new(67.2, 48.0).across((67.2, 19.2), "CLK").across((28.8, 48.0), "GND")
}

fn paint_clock(pen: &Pen, form: &Form, footprint: &Footprint) {
    stubs(pen, footprint);
    case(pen, [0.0, 0.0, 54.0, 38.4]);
    let corner = |index: u8| {
        let y = if (index / 2).is_multiple_of(2) { 20.0 } else { 8.0 };
        (9.0 + 9.0 * f32::from(index.div_ceil(2)), y)
    };
    pen.line(&Vec::from_iter((0..8).map(corner)), 1.4, pen.theme.text);
    pen.text((27.0, 29.5), &form.text("frequency"), 8.0, pen.theme.muted);
}
