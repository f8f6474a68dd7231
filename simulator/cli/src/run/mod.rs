//! `unosim run`: the board's serial port on stdin and stdout.

mod console;
mod displays;
mod insight;
mod narrator;
mod piped;

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use unosim_board::files::eeprom::EepromFile;
use unosim_board::live::{Command, Ending, Feed, Live, Options, Speed};
use unosim_board::{Board, BoardTime, Lang, Program, Setup};

use self::console::Console;
use self::displays::LiveDisplays;
use self::narrator::Narrator;
use self::piped::PipedText;
use crate::exit::{Error, Exit, say, tell};
use crate::options::BoardOptions;
use crate::ports::{self, Ports};
use crate::signals;

pub const EXAMPLES: &str = "\
Examples:
  unosim run                                    BASIC's prompt; Ctrl-] quits
  unosim run lamp.bas --set A0=3.3V --for 2s
  echo 42 | unosim run guess.bas --seed 7
  unosim run --eeprom board.eep                 SAVE and AutoRun last between runs
  unosim run weather/ --set dht.temperature=30 --for 5s --screenshot lcd=lcd.png
  unosim run selftest.ino --expect-text PASS --fail-text FAIL --for 1min
  unosim run Blink.ino --for 10s --profile      where the time and the RAM go
  unosim run sketch.hex --for 100ms --vcd pins.vcd
  unosim run Blink.ino --pty /tmp/uno           for screen, pyserial and avrdude
  unosim run firmware.elf --gdb 1234            then in avr-gdb: target remote :1234";

/// How soon a signal or the quit key is noticed while the board has no news.
const POLL: Duration = Duration::from_millis(50);

pub fn run(options: &BoardOptions) -> Result<Exit, Error> {
    let started = Instant::now();
    let (on_pty, debugged) = (options.pty.is_some(), options.gdb.is_some());
    let interactive = io::stdin().is_terminal() && !on_pty;
    let speed =
        options.speed.unwrap_or(if interactive || on_pty { Speed::default() } else { Speed::Max });
    let setup = Setup { echo: interactive || on_pty, ..options.setup(speed)? };
    let (board, eeprom) = prepare(options, setup)?;

    let program = board.program().clone();
    let is_basic = program.lang() == Some(Lang::Basic);
    let ending = Ending {
        after: options.stop_after,
        with_program: options.file.is_some() && !on_pty,
        survives_break: interactive && is_basic,
    };
    let text = PipedText::default();
    let feed = (!interactive && !on_pty).then(|| {
        if is_basic { Feed::from_reader(text.clone()) } else { Feed::from_reader(io::stdin()) }
    });
    signals::catch();
    let ports = Ports::open(options)?;
    let live_options = Options {
        speed,
        ending,
        feed,
        eeprom,
        vcd: options.vcd.clone(),
        paused: true,
        history: debugged,
        ..Options::default()
    };
    let has_displays = board.circuit().parts().any(|it| it.kind().has_text || it.kind().has_pixels);
    let mut live = Live::spawn(board, live_options)?;
    let text_watch = options.circuit.text_watch(!ending.with_program);
    let theirs = text_watch.clone();
    live.remote().call(|session| session.set_text_watch(theirs));
    let mut displays = LiveDisplays::new(live.remote().clone(), has_displays);
    let workers = ports.serve(live.remote());
    if !debugged {
        live.send(Command::Resume);
    }
    let console = interactive.then(|| Console::open(live.remote().clone())).transpose()?;

    let mut narrator = Narrator::new(program, ending, interactive);
    (narrator.is_mute, narrator.outlasts_crash) = (on_pty, on_pty || debugged);
    while !narrator.is_done()
        && !signals::is_caught()
        && !console.as_ref().is_some_and(Console::has_quit)
        && live.wait(POLL)
    {
        let hazards = live.take_hazards();
        let mut updates = live.updates().peekable();
        if updates.peek().is_some() || !hazards.is_empty() {
            displays.erase();
        }
        narrator.tell(updates);
        hazards.iter().for_each(|(_, hazard)| narrator.warn(hazard));
        displays.draw();
    }
    displays.erase();
    live.take_hazards().iter().for_each(|(_, hazard)| narrator.warn(hazard));
    drop(workers);
    let finished = live.finish();
    narrator.end_line();
    drop(console);
    // A sketch never ends by itself, so Ctrl-C is a usual way to get here.
    let saved = finished.as_ref().map_or(Ok(()), |board| {
        displays::print(board);
        insight::print_profile(board);
        options.circuit.save_screenshots(board)
    });
    signals::die_if_caught();
    let board = finished?;
    let lacks_enter = narrator.has_used_up_input() && text.ends_in_mid_line();
    let exit = saved.and_then(|()| narrator.verdict(&board, &text_watch));
    insight::print_backtrace(&board);
    if lacks_enter {
        say!("note: stdin's last line has no line end, and BASIC takes a line only at Enter");
    }
    if options.stats {
        print_stats(&board, started);
    }
    exit
}

fn prepare(options: &BoardOptions, mut setup: Setup) -> Result<(Board, Option<EepromFile>), Error> {
    let firmware = options.program.firmware()?;
    let program = match (options.project()?, options.program.lang) {
        (Some(project), lang) => match ports::debuggable_sketch(&project, options)? {
            Some(sketch) => project.adopt(sketch.program(&project.name().to_string_lossy())?),
            None => project.program(lang, firmware)?,
        },
        (None, None | Some(Lang::Basic)) => Program::prompt(firmware),
        (None, Some(lang)) => {
            return Err(Error::bad_input(format!("{lang} has no prompt; give it a FILE")));
        }
    };
    program.warnings().iter().for_each(tell);
    let netlist = options.circuit.netlist(&program)?;
    program.runs_on(setup.engine.unwrap_or_else(|| program.default_engine()))?;
    let eeprom = options.eeprom.as_deref().map(EepromFile::open).transpose()?;
    setup.eeprom = eeprom.as_ref().and_then(EepromFile::contents).cloned();
    let mut board = Board::new(&program, &setup)?;
    netlist.into_iter().for_each(|netlist| board.wire_netlist(netlist));
    if options.profile {
        insight::start_profile(&mut board)?;
    }
    board.start_with(&options.inputs()?)?;
    options.circuit.check_screenshots(&board)?;
    Ok((board, eeprom))
}

pub fn print_stats(board: &Board, started: Instant) {
    let (board_seconds, wall_seconds) = (board.now().seconds(), started.elapsed().as_secs_f64());
    say!("cycles: {}", board.now().0);
    say!("board time: {board_seconds:.6} s");
    say!("wall time: {wall_seconds:.6} s ({:.1} times real time)", board_seconds / wall_seconds);
}
