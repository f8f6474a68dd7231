use unosim_languages::Language::Snh;

use crate::host::{Run, assert_refused, output, run};

fn operate(left: &str, sign: char, right: &str) -> Run {
    run(Snh, &format!("{{1}}{left};{{2}}{right};{{0}}{sign}W0"), "")
}

/// Calls a function and prints cell 0 and the result's cell, which start as `o` and `n`.
fn call(name: &str, [b, c, d]: [&str; 3]) -> Run {
    let data = format!("{{1}}{name};{{2}}{b};{{3}}{c};{{4}}{d};{{8}}o;{{9}}n;");
    run(Snh, &format!("{data}{{0}}F9 W0 W9"), "")
}

#[test]
fn a_program_is_comment_then_data_then_code() {
    let source = "Intro; words.\n{5}old; note; more\n{ 5 } a}\r\nb ; {2e4}!;{-1} w 5 W20000, w7 {}";
    assert_eq!(output(Snh, source), " a}\nb !0");
    for close in ["{0}", "{end}", "{}", "{0.5}", "{12abc}"] {
        assert_eq!(output(Snh, &format!("{{10}}x;{close}w1\n0")), "x");
    }
    assert_eq!(output(Snh, "w0 zzz p"), "0\n");
}

#[test]
fn copies_leave_the_text_as_it_is() {
    let source = "{5}a;{6} 1.50;{7}c;{8}d;{0} A5 B6 C7 D8 W1 W2 W3 W4 + M9 W9";
    assert_eq!(output(Snh, source), "a 1.50cd1.5");
}

#[test]
fn only_a_whole_numeral_has_a_value() {
    let numerals = [("5.", "5"), (".5", "0.5"), (" +1e3 ", "1000"), ("-25E-1", "-2.5")];
    let others = ["12abc", "", ".", "1e", "e3", "1 2", "--1", "inf", "NaN", "0x10", "1.2.3"];
    for (text, value) in numerals.into_iter().chain(others.map(|text| (text, "0"))) {
        assert_eq!(operate(text, '+', "0").output(), value, "{text}");
    }
}

#[test]
fn computed_numbers_are_written_rounded() {
    for (left, sign, right, written) in [
        ("10", '/', "3", "3.33333333333333"),
        ("2", '/', "3", "0.66666666666667"),
        ("2000", '/', "3", "666.666666666667"),
        ("1", '/', "3000", "0.00033333333333"),
        ("0.1", '+', "0.2", "0.3"),
        ("-1", '/', "4", "-0.25"),
        ("-1", '*', "0", "0"),
        ("1e14", '+', "0", "100000000000000"),
        ("1e14", '~', "0.03125", "100000000000000"),
        ("1e14", '+', "1", "1.00000000000001E+14"),
        ("10", '^', "15", "1E+15"),
        ("-2", '^', "61", "-2.30584300921369E+18"),
        ("1e-8", '+', "0", "0.00000001"),
        ("1.5e-9", '+', "0", "1.5E-9"),
        ("0", '^', "0", "1"),
        ("-7.9", '%', "2.9", "-1"),
        ("7", '%', "-2", "1"),
    ] {
        assert_eq!(operate(left, sign, right).output(), written, "{left} {sign} {right}");
    }
    assert_eq!(output(Snh, "{1}1;{2}3;{0} / A0 * W0"), "0.99999999999999");
}

#[test]
fn numerals_compare_by_value_and_other_texts_by_code() {
    let truths = |left, right| -> String {
        let holds = |&sign: &char| match operate(left, sign, right).output().as_str() {
            "-1" => true,
            "0" => false,
            other => panic!("{other} is no truth"),
        };
        "=!<>()&|".chars().filter(holds).collect()
    };
    assert_eq!(truths("9", "10"), "!<(&|");
    assert_eq!(truths("9", "10a"), "!>)|");
    assert_eq!(truths("1.0", " 1"), "=()&|");
    assert_eq!(truths("-0", "0"), "=()");
    assert_eq!(truths("Z", "a"), "!<(");
    assert_eq!(truths("", "0"), "!<(");
}

#[test]
fn impossible_arithmetic_is_an_error() {
    operate("1", '/', "x").assert_fails("", 1, "division by zero");
    operate("1", '%', "0.9").assert_fails("", 1, "division by zero");
    operate("-8", '^', "0.5").assert_fails("", 1, "not a finite");
    operate("1e308", '*', "10").assert_fails("", 1, "not a finite");
    operate("1e999", '<', "1").assert_fails("", 1, "not a finite");
    run(Snh, "c\n{7}a\nb;\n{end}\nW7\n/", "").assert_fails("a\nb", 6, "division by zero");
}

#[test]
fn blocks_nest_and_x_leaves_the_innermost_loop() {
    let source =
        "{5}1;{6}3;{7}.;{0} [ A8 B5 + M8 [ W8 I I X N N W6 ] A8 B6 = I X E W7 N ] I W7 E W6 N";
    assert_eq!(output(Snh, source), "1.2.3.");
    assert_eq!(output(Snh, "{5}a;{6}b;{0} I I W5 E W5 N E W6 N I W5 N"), "b");
}

#[test]
fn functions_put_their_result_in_two_cells() {
    for (name, operands, result) in [
        (" not ", ["x", "", ""], "-1"),
        ("NOT", ["0.1", "", ""], "0"),
        ("Int", ["-2.7", "", ""], "-2"),
        ("INT", ["-0.7", "", ""], "0"),
        ("LEN", ["é日🙂 ", "", ""], "4"),
        ("MID1", ["é日本", "2.9", ""], "日本"),
        ("MID1", ["abc", "1e30", ""], ""),
        ("MID2", ["é日本語", "2", "2.5"], "日本"),
        ("MID2", ["abc", "2", "-1"], "bc"),
        ("MID2", ["abc", "2", "9"], "bc"),
        ("MID2", ["abc", "2", "-0.5"], ""),
        ("MID2", ["abc", "4", "1"], ""),
        ("INSTR1", ["日aAb", "A", ""], "3"),
        ("INSTR1", ["abc", "", ""], "0"),
        ("INSTR1", ["abc", "x", ""], "0"),
        ("INSTR2", ["2", "日a日a", "日"], "3"),
        ("INSTR2", ["2", "abab", "b"], "2"),
        ("INSTR2", ["9", "abab", "b"], "0"),
    ] {
        assert_eq!(call(name, operands).output(), result.repeat(2), "{name} {operands:?}");
    }
}

#[test]
fn screen_functions_write_and_change_no_cell() {
    let wide = "x".repeat(81);
    for (name, operands, written) in [
        ("CTR", ["日本語", "", ""], format!("{}日本語\n", " ".repeat(38))),
        ("CTR", [&wide, "", ""], format!("{wide}\n")),
        ("CLS", ["", "", ""], "\x1b[2J\x1b[H".into()),
        ("LOCATE", ["3.9", "-2", ""], "\x1b[3;1H".into()),
        ("COLOR", ["1", "4", ""], "\x1b[34;41m".into()),
        ("COLOR", ["14.5", "11", ""], "\x1b[93;106m".into()),
    ] {
        assert_eq!(call(name, operands).output(), written + "0n");
    }
}

#[test]
fn bad_calls_are_errors() {
    call("SQR", ["", "", ""]).assert_fails("", 1, "`SQR` in cell 1 is not a function");
    call("MID1", ["a", "0.9", ""]).assert_fails("", 1, "position 0");
    call("MID2", ["a", "-1", "1"]).assert_fails("", 1, "position -1");
    call("INSTR2", ["0", "a", "a"]).assert_fails("", 1, "position 0");
    call("COLOR", ["16", "0", ""]).assert_fails("", 1, "colour 16");
    call("COLOR", ["0", "-1", ""]).assert_fails("", 1, "colour -1");
}

#[test]
fn random_numbers_spread_from_0_to_below_1() {
    let printed = output(Snh, &format!("{{1}}RND;{{0}}{}", "F9 W9 P".repeat(200)));
    let numbers: Vec<f64> = printed.lines().map(|line| line.parse().unwrap()).collect();
    assert!(numbers.iter().all(|number| (0.0..1.0).contains(number)));
    assert!(numbers.iter().any(|&n| n < 0.1) && numbers.iter().any(|&n| n > 0.9));
}

#[test]
fn input_is_read_by_lines_without_a_prompt() {
    let run = run(Snh, "[ ?5 W5\nP ]", " a é\r\n\nb\rlast");
    run.assert_fails(" a é\n\nb\nlast\n", 1, "input ended");
    assert_eq!(run.notes, []);
}

#[test]
fn malformed_programs_are_refused() {
    assert_refused(
        Snh,
        &[
            ("\n{5}text\n{0}", 2, "no `;`"),
            ("{5 a;\n{6}b;{0}", 1, "no `}`"),
            ("{5}a;\n{6}b;\nW5", 2, "never closed"),
            ("{1.5}a;{0}", 1, "not a cell number"),
            ("{20001}a;{0}", 1, "not a cell number"),
            ("P\nW P", 2, "needs a cell number"),
            ("W1.0", 1, "not a cell number"),
            ("W-1", 1, "not a cell number"),
            ("W20001", 1, "not a cell number"),
            ("P 12", 1, "`12` belongs to no command"),
            ("[\n[ ]", 1, "no `]`"),
            ("]", 1, "no `[`"),
            ("I", 1, "no `N`"),
            ("N", 1, "no `I`"),
            ("E", 1, "no `I`"),
            ("I E\nE N", 2, "already has an `E`"),
            ("I [ E ] N", 1, "overlap"),
            ("I [ N ]", 1, "overlap"),
            ("[ I ] N", 1, "overlap"),
            ("[ ] I X N", 1, "outside any loop"),
        ],
    );
}

#[test]
fn text_is_limited_in_each_cell_and_in_all() {
    let longest = "x".repeat(1 << 20);
    assert_refused(Snh, &[(&format!("{{5}}x{longest};{{0}}"), 1, "longer than 1048576")]);
    run(Snh, "?5", format!("x{longest}")).assert_fails("", 1, "longer than 1048576");
    let copies: String = (10..80).map(|cell| format!("M{cell}")).collect();
    let source = format!("{{1}}MID1;{{2}}{longest};{{3}}1;{{0}}F0\n{copies}");
    run(Snh, &source, "").assert_fails("", 2, "more than 64 MiB");
}
