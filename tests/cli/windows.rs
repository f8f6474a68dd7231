//! The Windows archive, built here and run under Wine.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;

use crate::avr::{Background, tool};
use crate::support::{Answer, Folder};

/// Rust's standard library takes its random numbers from a library that Wine 8 lacks.
const BCRYPTPRIMITIVES: &str = "\
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T count) {
    return RtlGenRandom(bytes, count);
}
";

const PULSE: &str = "DELAY 1:OUTP 13,1:DELAY 1:OUTP 13,0:? \"pulsed\":DO:DELAY 100:LOOP";

/// Both builds leave their binary in one place.
static BUILDING: Mutex<()> = Mutex::new(());

/// What is left of Windows's STATUS_CONTROL_C_EXIT in a Unix exit code.
const ENDED_BY_CTRL_C: i32 = 0x3A;

/// The unpacked archive, and a Windows of its own.
struct Wine {
    folder: Folder,
    prefix: Folder,
}

impl Wine {
    fn install(options: &[&str]) -> Self {
        let (folder, prefix) = (Folder::new(), Folder::new());
        let mut dist = Command::new(env!("CARGO"));
        dist.args(["xtask", "dist", "--target", "x86_64-pc-windows-gnu", "--profile", "dev"])
            .args(options)
            .arg("--out")
            .arg(folder.path())
            .current_dir(env!("CARGO_MANIFEST_DIR"));
        let output = BUILDING.lock().map(|_turn| dist.output()).unwrap().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let path = String::from_utf8(output.stdout).unwrap();
        assert!(path.contains("-x86_64-windows") && path.ends_with(".zip\n"), "{path}");
        let mut zip = zip::ZipArchive::new(File::open(path.trim()).unwrap()).unwrap();
        zip.extract_unwrapped_root_dir(folder.path(), |_| true).unwrap();

        folder.write("random.c", BCRYPTPRIMITIVES);
        let args = ["-shared", "-o", "bcryptprimitives.dll", "random.c"];
        tool(&folder, "x86_64-w64-mingw32-gcc", &args).exits(0, &[]);
        folder.write("pulse.bas", PULSE);
        Self { folder, prefix }
    }

    fn command(&self, program: &str, args: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(args).current_dir(self.folder.path());
        command.env("WINEPREFIX", self.prefix.path()).env("WINEDEBUG", "-all");
        // Otherwise a new prefix offers downloads, and adds itself to the user's menus.
        command.env("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=");
        for name in ["DISPLAY", "WAYLAND_DISPLAY", "GITHUB_ACTIONS"] {
            command.env_remove(name);
        }
        command
    }

    fn start(&self, args: &[&str]) -> Background {
        Background::start(self.command("wine", &[&["unosim.exe"], args].concat()), Stdio::null())
    }

    fn unosim(&self, args: &[&str]) -> Answer {
        self.start(args).finish()
    }
}

/// Ends this prefix's programs.
impl Drop for Wine {
    fn drop(&mut self) {
        for flag in ["--kill", "--wait"] {
            let _ = self.command("wineserver", &[flag]).status();
        }
    }
}

/// The files in and under a folder, by their paths from there.
fn files(top: &Path, folder: &Path) -> Vec<PathBuf> {
    let paths =
        fs::read_dir(top.join(folder)).unwrap().map(|it| folder.join(it.unwrap().file_name()));
    let mut paths: Vec<_> = paths
        .flat_map(|path| if top.join(&path).is_dir() { files(top, &path) } else { vec![path] })
        .collect();
    paths.sort();
    paths
}

fn the_examples_give_the_waveforms_and_the_text_that_they_do_here(wine: &Wine) {
    let top = wine.folder.path();
    let test = ["test", "scenarios", "--engine", "native", "--engine", "avr", "--vcd-dir"];
    wine.unosim(&[&test[..], &["there"]].concat()).exits(0, &[" 0 failed"]);
    wine.folder.unosim(&[&test[..], &["here"]].concat()).exits(0, &[" 0 failed"]);
    let (here, there) = (top.join("here"), top.join("there"));
    let names = files(&here, "".as_ref());
    assert!(names.len() > 80, "{names:?}");
    assert_eq!(files(&there, "".as_ref()), names);
    for name in names {
        assert!(
            fs::read(here.join(&name)).unwrap() == fs::read(there.join(&name)).unwrap(),
            "{name:?}"
        );
    }
}

/// The levels that D13 has in a whole file.
fn led_levels(wine: &Wine, name: &str) -> String {
    let vcd = String::from_utf8(wine.folder.read(name)).unwrap();
    assert!(
        vcd.ends_with('\n') && vcd.lines().last().unwrap().starts_with('#'),
        "{name} has no end"
    );
    let led = vcd.lines().find(|line| line.contains(" D13 ")).unwrap().split(' ').nth(3).unwrap();
    vcd.lines().filter_map(|line| line.strip_suffix(led)).collect()
}

fn ctrl_c_completes_a_vcd_file(wine: &Wine) {
    let mut run = wine.start(&["run", "pulse.bas", "--vcd", "run.vcd", "--speed", "1"]);
    run.says("pulsed");
    // Wine turns this into the console's Ctrl-C.
    run.signal("INT");
    run.finish().exits(ENDED_BY_CTRL_C, &[]);
    assert_eq!(led_levels(wine, "run.vcd"), "010");
}

/// One test, since the build and the prefix take minutes.
#[test]
#[ignore = "needs MinGW, Wine and Rust's source, and builds the binary again"]
fn the_archive_runs_the_examples_and_ends_in_good_order() {
    let wine = Wine::install(&["--no-default-features"]);
    let notices = wine.folder.read("THIRD-PARTY.txt");
    assert!(String::from_utf8_lossy(&notices).contains("\nwindows-sys-"));
    the_examples_give_the_waveforms_and_the_text_that_they_do_here(&wine);
    ctrl_c_completes_a_vcd_file(&wine);
}

#[test]
#[ignore = "needs MinGW, Wine, Xvfb and Rust's source, and builds the window again"]
fn the_window_opens_under_wine() {
    let wine = Wine::install(&[]);
    let args = ["-a", "wine", "unosim.exe", "pulse.bas", "--for", "100ms", "--vcd", "window.vcd"];
    let answer = Background::start(wine.command("xvfb-run", &args), Stdio::null()).finish();
    answer.prints("");
    assert!(!answer.stderr.contains("on this terminal"), "{answer:?}");
    assert_eq!(led_levels(&wine, "window.vcd"), "010");
}
