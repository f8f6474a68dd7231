use unosim_languages::Language::RegVm;
use unosim_languages::{Setup, StartTime, check};

use crate::host::{Run, assert_refused, output, run, run_with};

/// Registers 0 to 2 point at I cells, 3 at S[0], 4 at C[98]. It is lines and instructions 1 to 5.
const POINTERS: &str = "MOVE 0 0 I\nMOVE 1 1 I\nMOVE 2 99 i\nMOVE 3 0 s\nMOVE 4 98 C\n";

fn pointed(code: &str, keys: impl AsRef<[u8]>) -> Run {
    run(RegVm, &format!("{POINTERS}{}", code.replace('|', "\n")), keys)
}

#[test]
fn only_lines_that_start_with_a_letter_count() {
    let source =
        "# c\r\nmOvE\t29  0 I and more\r\n  JUMP 1\n1 HALT\nPRIT\nJUMP 4 # c\nADDO 29\nPUTI 29";
    assert_eq!(output(RegVm, source), "\n0");
}

#[test]
fn prit_prints_on_loading() {
    assert_eq!(pointed("PUTI 0|prit  a # b |HALT|PRIT\tc", "").output(), "  a # b \n\tc\n0");
}

#[test]
fn a_value_is_an_integer_or_a_character() {
    for (value, number) in [("7", 7), ("P", 80), ("-", 45), ("+", 43), ("-2147483648", i32::MIN)] {
        assert_eq!(pointed(&format!("ASSN 0 {value}|PUTI 0"), "").output(), number.to_string());
    }
}

#[test]
fn results_wrap_to_the_receiving_cell_and_registers_may_share_one() {
    let code = "ASSN 0 456|ASSV 4 0|PUTI 4|MOVE 9 98 C|ASSN 9 127|ADDO 9|PUTI 4|ASSN 0 321|PUTC 0";
    assert_eq!(pointed(code, "").output(), "-56-128A");
}

#[test]
fn three_register_instructions_compute_and_test() {
    for (name, a, b, z) in [
        ("ADDN", i32::MAX, 1, i32::MIN),
        ("MULT", -6, 7, -42),
        ("DIVI", -7, 2, -3),
        ("DIVI", i32::MIN, -1, i32::MIN),
        ("MODE", -7, 2, -1),
        ("MODE", i32::MIN, -1, 0),
        ("COMP", 1, 2, 1),
        ("COMP", 2, 2, 0),
        ("EQAL", 2, 2, 1),
        ("EQAL", 1, 2, 0),
        ("NEQL", 1, 2, 1),
        ("NEQL", 2, 2, 0),
        ("ANDC", 1, 2, 1),
        ("ANDC", 0, 2, 0),
        ("ORLC", 0, -2, 1),
        ("ORLC", 0, 0, 0),
    ] {
        let code = format!("ASSN 0 {a}|ASSN 1 {b}|ASSN 2 9|{name} 0 1 2|PUTI 2");
        assert_eq!(pointed(&code, "").output(), z.to_string(), "{name} {a} {b}");
    }
    assert_eq!(pointed("NOTC 0|PUTI 0|ASSN 0 -5|NOTC 0|PUTI 0", "").output(), "10");
}

#[test]
fn a_zero_divisor_prints_err_and_carries_on() {
    assert_eq!(pointed("ASSN 2 9|DIVI 0 1 2|MODE 0 1 2|PUTI 2", "").output(), "ERRERR9");
}

#[test]
fn cjmp_needs_exactly_1_and_the_place_after_the_end_exists() {
    assert_eq!(pointed("ASSN 0 2|CJMP 0 99|PUTI 0|ASSN 0 1|CJMP 0 12|PUTI 0", "").output(), "2");
    for target in [0, -1, 8] {
        pointed(&format!("JUMP {target}"), "").assert_fails("", 6, "no instruction");
    }
}

#[test]
fn indexed_access_stays_within_the_area() {
    let code = "ASSN 0 999|ASSN 1 x|STOR 3 0 1|PUTS 3 0|MOVE 5 999 S|PUSH 5 2 2|PUTI 2|\
                ASSN 3 y|ASSN 0 -999|PUTS 5 0";
    assert_eq!(pointed(code, "").output(), "x120y");
    pointed("ASSN 0 2|PUTS 4 0", "").assert_fails("", 7, "offset 2 from C[98] leaves");
    pointed("ASSN 0 -1|STOR 3 0 1", "").assert_fails("", 7, "leaves its area");
    pointed("PUSH 0 1 2", "").assert_fails("", 6, "needs S or C");
    pointed("PUTI 0|ADDN 0 1 7", "").assert_fails("0", 7, "register 7 is unset");
}

#[test]
fn getc_and_geti_read_single_bytes() {
    let code = "GETI 0|PUTI 0|GETI 0|PUTI 0|GETC 0|PUTI 0|GETC 0|PUTI 0|GETC 0|PUTI 0|GETI 0";
    pointed(code, b"7:\r\xff").assert_fails("71013255-1", 16, "input ended");
}

#[test]
fn gets_stores_a_line_and_its_length() {
    let code = "GETS 3 0|PUTI 0|PUTC 3|GETC 1|PUTC 1|GETS 3 0|PUTI 0|GETS 3 0|PUTI 0|PUTI 3";
    assert_eq!(pointed(code, "abc\r\nxy").output(), "3ax1-10");
    assert_eq!(pointed("GETS 4 0|PUTI 0", "a\n").output(), "1");
    pointed("GETS 4 0", "ab\n").assert_fails("", 6, "leaves its area");
    pointed("GETS 0 1", "a\n").assert_fails("", 6, "needs S or C");
}

#[test]
fn screen_instructions_print_escape_sequences() {
    assert_eq!(
        pointed("CLER|CTCT R|CTCT G|CTCT Y|CTCT B|CTCT 0|CTCT Q", "").output(),
        "\x1b[2J\x1b[H\x1b[31m\x1b[32m\x1b[33m\x1b[34m\x1b[0m\x1b[0m"
    );
}

#[test]
fn time_is_the_start_time_plus_board_time() {
    let time_after = |rests: &str| {
        let print = "PUSH 3 1 2\nNOTC 2\nCJMP 2 17\nPUTS 3 1\nADDO 1\nJUMP 11";
        let source = format!("{POINTERS}{rests}\nREST 0\nREST 0\nREST 0\nTIME 3\n{print}");
        let setup = Setup { start: StartTime(1_709_251_199), ..Setup::default() };
        run_with(RegVm, &source, "", setup).output()
    };
    assert_eq!(time_after("ASSN 0 -5000"), "2024/2/29 23:59:59");
    assert_eq!(time_after("ASSN 0 1000"), "2024/3/1 00:00:02");
    // 75 days, which is past the wrap of the board's milliseconds.
    assert_eq!(time_after("ASSN 0 2147483647"), "2024/5/14 13:34:09");
    pointed("TIME 4", "").assert_fails("", 6, "leaves its area");
}

#[test]
fn malformed_instructions_are_refused() {
    assert_refused(
        RegVm,
        &[
            ("PRIT a\nSUBN 0 1 2", 2, "`SUBN` is not an instruction"),
            ("HALTS", 1, "not an instruction"),
            ("ADDN 0 1 # 2", 1, "missing an operand"),
            ("ASSN 0 #", 1, "missing an operand"),
            ("CTCT", 1, "missing an operand"),
            ("ASSN 0 ab", 1, "one ASCII character"),
            ("ASSN 0 +5", 1, "one ASCII character"),
            ("ASSN 0 é", 1, "U+00E9"),
            ("ASSN 0 2147483648", 1, "32 bits"),
            ("PUTI 30", 1, "outside 0 to 29"),
            ("PUTI -1", 1, "outside 0 to 29"),
            ("PUTI R1", 1, "not a register number"),
            ("JUMP x", 1, "not an instruction number"),
            ("MOVE 0 100 I", 1, "0 to 99"),
            ("MOVE 0 100 C", 1, "0 to 99"),
            ("MOVE 0 1000 S", 1, "0 to 999"),
            ("MOVE 0 0 X", 1, "not an area"),
            (&"HALT\n".repeat(10_001), 10_001, "more than 10000"),
        ],
    );
    assert_eq!(check(RegVm, &"HALT\n".repeat(10_000)), []);
}
