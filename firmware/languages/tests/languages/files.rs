use std::fs;
use std::path::Path;

use tempfile::{TempDir, tempdir};
use unosim_languages::Language::RegVm;
use unosim_languages::{Files, Note, Setup};

use crate::host::{Run, run_with};

/// Reads a name into register 0 and a text into 1. Register 2 is for the mode and 3 for numbers.
/// The code starts on line 7.
const PREAMBLE: &str = "MOVE 0 0 S|MOVE 1 500 S|MOVE 2 0 C|MOVE 3 0 I|GETS 0 3|GETS 1 3|";
const USES: [&str; 6] = [
    "ASSN 2 r|OPEN 0 2 9",
    "ASSN 2 w|OPEN 0 2 9",
    "ASSN 2 a|OPEN 0 2 9",
    "|MAKE 0",
    "|KILL 0",
    "|RUNF 0",
];

fn on(files: &Files, name: &str, code: &str) -> Run {
    let source = format!("{PREAMBLE}{code}").replace('|', "\n");
    let setup = Setup { files: files.clone(), ..Setup::default() };
    run_with(RegVm, &source, format!("{name}\nnew\n"), setup)
}

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let dir = tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(dir.path().join(name), text).unwrap());
    dir
}

fn both_kinds(dir: &Path) -> [Files; 2] {
    [Files::copy_of(dir), Files::folder(dir).unwrap()]
}

/// The run on the copy and the run on the real folder, which must behave alike.
fn on_both(files: &[(&str, &str)], name: &str, code: &str) -> Run {
    let dir = folder_with(files);
    let [copy, real] = both_kinds(dir.path()).map(|files| on(&files, name, code));
    assert_eq!(
        (copy.bench.text(), &copy.error, &copy.notes),
        (real.bench.text(), &real.error, &real.notes)
    );
    real
}

fn on_old(code: &str) -> Run {
    on_both(&[("f", "old")], "f", code)
}

fn warning(line: usize, message: &str) -> Note {
    Note::Warning { line, message: message.into() }
}

#[test]
fn read_prints_the_rest_and_rewinds() {
    let code = "ASSN 2 r|OPEN 0 2 9|FGET 9 3|PUTI 3|READ 9|READ 9";
    assert_eq!(on_old(code).output(), "111ldold");
    let long = "é".repeat(3000);
    assert_eq!(on_both(&[("f", &long)], "f", "ASSN 2 r|OPEN 0 2 9|READ 9").output(), long);
}

#[test]
fn fget_gives_minus_1_at_the_end() {
    let code = "ASSN 2 r|OPEN 0 2 9|FGET 9 3|FGET 9 3|PUTI 3|FGET 9 3|PUTI 3";
    assert_eq!(on_both(&[("f", "é")], "f", code).output(), "169-1");
}

#[test]
fn writes_take_effect_at_once() {
    let write = "OPEN 0 2 9|WRIT 1 9|APND 1 9|ASSN 2 r|OPEN 0 2 8|READ 8";
    assert_eq!(on_old(&format!("ASSN 2 w|{write}")).output(), "newnew");
    assert_eq!(on_old(&format!("ASSN 2 a|{write}")).output(), "oldnewnew");
    assert_eq!(on_both(&[], "f", &format!("ASSN 2 a|{write}")).output(), "newnew");
}

#[test]
fn a_file_that_is_closed_or_open_the_other_way_is_left_alone() {
    let code = "ASSN 2 a|OPEN 0 2 9|READ 9|FGET 9 3|PUTI 3|CLOS 9|CLOS 9|WRIT 1 9|\
                ASSN 2 r|OPEN 0 2 9|WRIT 1 9|READ 9|CLOS 9|READ 9";
    assert_eq!(on_old(code).output(), "-1old");
}

#[test]
fn make_empties_and_kill_deletes() {
    let run = on_old("MAKE 0|PUTC 0|ASSN 2 r|OPEN 0 2 9|READ 9|KILL 0|KILL 0|OPEN 0 2 9|READ 9");
    assert_eq!(run.output(), "f");
    let expected = [
        warning(13, "cannot delete `f`: there is no such file"),
        warning(14, "cannot open `f`: there is no such file"),
    ];
    assert_eq!(run.notes, expected);
}

#[test]
fn a_register_of_the_wrong_kind_and_a_bad_mode_are_errors() {
    on_old("READ 0").assert_fails("", 7, "not a file");
    on_old("CLOS 9").assert_fails("", 7, "unset");
    on_old("MAKE 3").assert_fails("", 7, "needs S or C");
    on_old("ASSN 2 r|OPEN 0 2 9|PUTI 9").assert_fails("", 9, "holds a file");
    on_old("ASSN 2 R|OPEN 0 2 9").assert_fails("", 8, "mode `R`");
    on_old("MOVE 5 99 C|ASSN 5 x|MAKE 5").assert_fails("", 9, "no zero ends it");
    on_old("ASSN 2 w|OPEN 0 2 9|KILL 0|WRIT 1 9").assert_fails("", 10, "cannot write");
}

#[test]
fn runf_prefers_txt_shares_memory_and_returns() {
    let files = [("p", "PRIT bare"), ("p.txt", "ASSN 3 5\r\nJUMP 4\r\nADDO 3\r\nHALT\r\nPRIT txt")];
    assert_eq!(on_both(&files, "p", "PUTC 0|RUNF 0|PUTI 3").output(), "p txt\n5");
    assert_eq!(on_both(&files[..1], "p", "RUNF 0|RUNF 0").output(), " bare\n bare\n");
    let missing = on_both(&[], "p", "RUNF 0|PUTC 0");
    assert_eq!(missing.output(), "p");
    assert_eq!(missing.notes, [warning(7, "cannot run `p`: there is no such file")]);
}

#[test]
fn trouble_in_a_runf_program_names_its_file() {
    for (source, cause) in [("PRIT a\nOOPS", "not an instruction"), ("\nRUNF 0", "only the first")]
    {
        let run = on_both(&[("p.txt", source)], "p", "RUNF 0");
        run.assert_fails("", 2, cause);
        assert_eq!(run.error.unwrap().file.as_deref(), Some("p.txt"));
    }
    assert_eq!(
        on_both(&[("p.txt", "KILL 1")], "p", "RUNF 0").notes,
        [warning(7, "cannot delete `new`: there is no such file (line 1 of `p.txt`)")]
    );
}

#[test]
fn a_name_that_could_lead_outside_is_an_error() {
    for name in ["", ".", "..", "../f", "/f", "a\\b", "c:f"] {
        USES.iter().for_each(|code| on_both(&[], name, code).assert_fails("", 8, "file name"));
    }
}

#[cfg(unix)]
#[test]
fn links_and_folders_are_errors_and_what_they_lead_to_is_untouched() {
    let outside = folder_with(&[("kept", "PRIT kept")]);
    let (kept, absent) = (outside.path().join("kept"), outside.path().join("absent"));
    let dir = tempdir().unwrap();
    std::os::unix::fs::symlink(&kept, dir.path().join("link")).unwrap();
    std::os::unix::fs::symlink(&absent, dir.path().join("dangling")).unwrap();
    fs::create_dir(dir.path().join("folder")).unwrap();
    fs::hard_link(&kept, dir.path().join("hard")).unwrap();
    let [copy, real] = both_kinds(dir.path());
    for code in USES {
        for name in ["link", "dangling", "folder"] {
            on(&copy, name, code).assert_fails("", 8, "not a regular file");
            on(&real, name, code).assert_fails("", 8, "not a regular file");
        }
        on(&real, "hard", code).assert_fails("", 8, "not a regular file");
    }
    assert_eq!(fs::read_to_string(kept).unwrap(), "PRIT kept");
    assert!(!absent.exists());
}

#[test]
fn only_a_real_folder_is_changed() {
    let dir = folder_with(&[("f", "old")]);
    let contents = both_kinds(dir.path()).map(|files| {
        on(&files, "f", "ASSN 2 w|OPEN 0 2 9|WRIT 1 9").output();
        (files.is_folder(), fs::read_to_string(dir.path().join("f")).unwrap())
    });
    assert_eq!(contents, [(false, "old".into()), (true, "new".into())]);
    assert!(Files::folder(&dir.path().join("f")).is_err());
    assert!(Files::folder(&dir.path().join("absent")).is_err());
}

#[test]
fn a_large_file_is_left_out_of_the_copy_and_a_warning_says_so() {
    let dir = folder_with(&[("f", &"x".repeat((1 << 20) + 1))]);
    let run = on(&Files::copy_of(dir.path()), "f", "ASSN 2 r|OPEN 0 2 9|MAKE 0|OPEN 0 2 9|READ 9");
    assert_eq!(run.output(), "");
    assert!(
        matches!(&run.notes[..], [Note::Warning { line: 8, message }] if message.contains("too large"))
    );
}

#[test]
fn files_in_memory_cannot_grow_without_end() {
    let name = "n".repeat(499);
    let run = on(&Files::default(), &name, "ASSN 2 w|OPEN 0 2 9|WRIT 0 9|JUMP 9");
    run.assert_fails("", 9, "32 MiB");
}
