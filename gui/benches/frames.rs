//! What a frame costs the window's thread while the board runs at max speed, and whether memory
//! stays flat over an hour of board time. Frames are laid out and tessellated, but not drawn.

use std::error::Error;
use std::time::{Duration, Instant};

use egui::{Context, RawInput, Rect, ViewportCommand, pos2};
use unosim_board::circuit::{Diagram, Part};
use unosim_board::live::Speed;
use unosim_board::{BoardTime, Cycles, EngineKind, Setup};
use unosim_gui::{App, Launch, Start};

const FRAME: Duration = Duration::from_micros(16_667);
const DURATION: Duration = Duration::from_secs(3);

const WORKLOADS: [(&str, &str); 3] = [
    ("blink", "DO:OUTP 13,1:DELAY 500:OUTP 13,0:DELAY 500:LOOP"),
    ("six PWM pins", "PWM 3,9:PWM 5,9:PWM 6,9:PWM 9,9:PWM 10,9:PWM 11,9:DO:DELAY 99:LOOP"),
    ("serial flood", "DO:A=A+1:PRINT \"the count is \";A:LOOP"),
];
const FOR_AN_HOUR: &str = "DO:A=A+1:PWM 9,A&255:PRINT A:DELAY 100:LOOP";
/// Wakes an ILI9341, and fills it for ever with ever other colours.
const FILL: &str = "OUTP 10,0:OUTP 9,0:B=17:GOSUB 1:DELAY 130:B=41:GOSUB 1:B=58:GOSUB 1
OUTP 9,1:B=85:GOSUB 1:OUTP 9,0:B=44:GOSUB 1:OUTP 9,1
DO:B=(B+1)%251:GOSUB 1:LOOP
1 FOR I=7 TO 0 STEP -1:OUTP 11,(B>>I)&1:OUTP 13,1:OUTP 13,0:NEXT:RETURN";

/// A hundred parts, all in view: the display, a breadboard, and some of each common sort.
fn crowded_circuit() -> Diagram {
    let mut diagram = Diagram::new("uno");
    diagram.add(Part::new("tft", "ili9341")).add(Part::new("bb", "wokwi-breadboard"));
    for (leg, pin) in
        [("CS", "10"), ("D/C", "9"), ("MOSI", "11"), ("SCK", "13"), ("VCC", "5V"), ("GND", "GND")]
    {
        diagram.connect(&format!("tft:{leg}"), &format!("uno:{pin}"));
    }
    for number in 0..14 {
        let id = |kind: &str| format!("{kind}{number}");
        for kind in ["led", "resistor", "button", "potentiometer", "servo", "7segment", "dht22"] {
            diagram.add(Part::new(&id(kind), kind));
        }
        let leg = |kind: &str, leg: &str| format!("{}:{leg}", id(kind));
        diagram
            .connect("uno:5V", &leg("resistor", "1"))
            .connect(&leg("resistor", "2"), &leg("led", "A"));
        for (kind, name) in [
            ("led", "C"),
            ("button", "2.l"),
            ("potentiometer", "GND"),
            ("servo", "GND"),
            ("dht22", "GND"),
        ] {
            diagram.connect(&leg(kind, name), "uno:GND");
        }
    }
    diagram
}

struct Window {
    ctx: Context,
    app: App,
    _folder: tempfile::TempDir,
}

impl Window {
    fn open(
        program: &str,
        diagram: Option<&Diagram>,
        engine: EngineKind,
        stop_after: Option<Cycles>,
    ) -> Result<Self, Box<dyn Error>> {
        let (ctx, folder) = (Context::default(), tempfile::tempdir()?);
        let path = folder.path().join("bench.bas");
        std::fs::write(&path, program)?;
        if let Some(diagram) = diagram {
            std::fs::write(folder.path().join("diagram.json"), diagram.to_json())?;
        }
        let launch = Launch {
            start: Start::File(path),
            setup: Setup { engine: Some(engine), ..Setup::default() },
            speed: Speed::Max,
            stop_after,
            data_folder: Some(folder.path().into()),
            ..Launch::default()
        };
        App::prepare(&ctx);
        Ok(Self { app: App::new(&ctx, launch)?, ctx, _folder: folder })
    }

    /// Makes a frame at up to 60 Hz. Returns its cost, or `None` once the window would close.
    fn frame(&mut self) -> Option<Duration> {
        let started = Instant::now();
        let screen = Rect::from_min_max(pos2(0.0, 0.0), pos2(1366.0, 768.0));
        let mut output =
            self.ctx.run_ui(RawInput { screen_rect: Some(screen), ..RawInput::default() }, |ui| {
                self.app.update(ui.ctx());
                self.app.show(ui);
            });
        output.textures_delta.clear();
        std::hint::black_box(self.ctx.tessellate(output.shapes, output.pixels_per_point));
        let cost = started.elapsed();
        std::thread::sleep(FRAME.saturating_sub(cost));
        let closes =
            output.viewport_output.values().any(|it| it.commands.contains(&ViewportCommand::Close));
        (!closes).then_some(cost)
    }
}

/// Known only on Linux.
fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.lines().find_map(|line| Some(line.strip_prefix("VmHWM:")?.trim().to_owned()))
}

fn main() -> Result<(), Box<dyn Error>> {
    for minutes in [5, 60, 120] {
        let end = Cycles::from_millis(minutes * 60_000);
        let mut window = Window::open(FOR_AN_HOUR, None, EngineKind::Native, Some(end))?;
        while window.frame().is_some() {}
        println!(
            "peak memory after {minutes} min of board time: {}",
            peak_memory().unwrap_or_default()
        );
    }
    let crowded = crowded_circuit();
    let plain = WORKLOADS.map(|(name, program)| (name, program, None));
    for (name, program, diagram) in
        plain.into_iter().chain([("100 parts and a busy display", FILL, Some(&crowded))])
    {
        for engine in [EngineKind::Avr, EngineKind::Native] {
            let (mut window, started) =
                (Window::open(program, diagram, engine, None)?, Instant::now());
            let frames =
                std::iter::from_fn(|| window.frame()).take_while(|_| started.elapsed() < DURATION);
            // The first frames fill the font atlas.
            let mut costs: Vec<_> = frames.skip(2).collect();
            costs.sort();
            let board = window.app.finish()?;
            let screen = board.circuit().part("tft").and_then(|part| part.pixels());
            if screen.is_some_and(|it| it.get(0, 0) == it.get(1, 0)) {
                return Err("the display was not being filled".into());
            }
            let speed = board.now().seconds() / started.elapsed().as_secs_f64();
            let [median, worst] = [costs.get(costs.len() / 2), costs.last()]
                .map(|cost| cost.copied().unwrap_or(DURATION));
            println!(
                "{name} on {engine}: median frame {median:.1?}, worst {worst:.1?}, board at {speed:.0} times real time"
            );
        }
    }
    Ok(())
}
