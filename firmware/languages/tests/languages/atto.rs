use std::collections::BTreeSet;

use unosim_languages::Language::{self, Atto, AttoMinus, AttoPlus, Nano7};
use unosim_languages::check;

use crate::host::{assert_refused, output, run};

const ATTOS: [Language; 3] = [Atto, AttoPlus, AttoMinus];
const FAMILY: [Language; 4] = [Atto, AttoPlus, AttoMinus, Nano7];

#[test]
fn case_comments_blanks_and_line_ends_do_not_matter() {
    for language in FAMILY {
        assert_eq!(output(language, "\u{feff}; x\r\n\r\n  b\t=  +7 ; y\rprn\u{a0}b"), "7");
    }
}

#[test]
fn arithmetic_truncates_and_wraps_at_32_bits() {
    for language in FAMILY {
        for (expression, value) in [
            ("-7 / 2", "-3"),
            ("-7 % 2", "-1"),
            ("7 % -2", "1"),
            ("0 / 5", "0"),
            ("0 % 5", "0"),
            ("3 - -4", "7"),
            ("70000 * 3", "210000"),
            ("2147483647 + 1", "-2147483648"),
            ("65536 * 65536", "0"),
            ("-2147483648 / -1", "-2147483648"),
            ("-2147483648 % -1", "0"),
        ] {
            assert_eq!(output(language, &format!("Q = {expression}\nPRN Q")), value);
        }
    }
}

#[test]
fn s_to_z_hold_a_byte_and_print_it_raw() {
    for language in FAMILY {
        let run = run(language, "Z = -1\nS = 321\nB = Z\nPRN Z S B", "");
        assert_eq!(run.bench.output, b"\xffA255");
    }
}

#[test]
fn each_dialect_has_its_own_starting_values() {
    let outputs = FAMILY.map(|language| output(language, "PRN B R S T U"));
    assert_eq!(outputs, ["099\0\0\0", "099 \r\0", "099 \r\0", "0100 \n\0"]);
}

#[test]
fn each_dialect_has_its_own_random_range() {
    let drawn = |language, bound: i32| -> String {
        let source = format!("R = {bound}\n.L\nB = R\nPRN B\nC +\nIF C < 200 JMP .L");
        output(language, &source).chars().collect::<BTreeSet<_>>().into_iter().collect()
    };
    assert_eq!(FAMILY.map(|language| drawn(language, 3)), ["0123", "012", "0123", "012"]);
    for bound in [0, -1, i32::MIN] {
        assert_eq!(FAMILY.map(|language| drawn(language, bound)), ["0"; 4]);
    }
    assert!(!drawn(Atto, i32::MAX).contains('-'));
}

#[test]
fn short_forms_read_r_as_a_random_number() {
    assert_eq!(output(AttoPlus, "R = 1\nR +\nPRN R\nR *\nPRN R"), "10");
    assert_eq!(output(Nano7, "R = 1\nR -\nPRN R"), "-1");
}

#[test]
fn short_forms_step_and_square_also_after_if() {
    assert_eq!(output(Atto, "A -\nA -\nA -\nIF A # 0 A *\nU = 8\nU *\nU +\nPRN A U"), "9A");
    assert_eq!(output(AttoMinus, "U = 67\nU -\nIF 1 = 1 A +\nPRN U A"), "B1");
    assert_eq!(output(AttoPlus, "S +\nPRN S"), "!");
}

#[test]
fn the_step_variable_is_a_byte_that_scales_the_short_forms() {
    assert_eq!(output(AttoPlus, "PRN @ S\n@ = 259\nB -\nC = @ * 2\nIF @ = 3 PRN B C @"), "1 -363");
}

#[test]
fn comparisons_choose_whether_the_statement_runs() {
    let source = "IF 1 < 2 A +\nIF 2 < 2 B +\nIF 3 > 2 C +\nIF 2 > 2 D +\nIF 2 = 2 E +\n\
                  IF 1 = 2 F +\nIF 1 # 2 G +\nIF 2 # 2 H +\nPRN A B C D E F G H";
    assert_eq!(output(Atto, source), "10101010");
}

#[test]
fn ret_goes_to_the_latest_jump_that_was_taken() {
    let source = "JMP .SUB\nPRN R\n.SUB\nIF 1 = 1 JMP .INNER\nB +\nPRN B\nIF B = 2 JMP .END\n\
                  .INNER\nRET\n.END";
    for language in FAMILY {
        assert_eq!(output(language, source), "12");
    }
}

#[test]
fn a_label_may_hold_any_characters() {
    assert_eq!(output(Atto, "JMP .a-1é\nA +\n.A-1é\nPRN A"), "0");
}

#[test]
fn the_report_differs_by_dialect() {
    let source = "a  = 2 ; two\nJMP .B\n.a\ntrc\n.b\nZ = 321\nPRN A\n.END";
    let variables = |s: u8, t: u8| -> String {
        let value = |letter| match letter {
            'A' => 2,
            'R' => 99,
            'S' => s,
            'T' => t,
            'Z' => 65,
            _ => 0,
        };
        ('A'..='Z').map(|letter| format!("{letter} {}\n", value(letter))).collect()
    };
    assert_eq!(
        output(Atto, source),
        "2\n----------- Code:\n1 A  = 2\n2 JMP .B\n3 Z = 321\n4 PRN A\n\
         \n----------- Label(s):\n.A\t3\n.B\t3\n.END\t5\n\
         \n----------- Variables (A..Z):\n"
            .to_owned()
            + &variables(0, 0)
    );
    let code = "2\n----------- (6 lines done) - Code:\n\
                1 A  = 2\n2 JMP .B\n3 .A\n4 .B\n5 Z = 321\n6 PRN A\n7 .END\n\n----------- Variables";
    let variables = variables(32, 13);
    assert_eq!(
        output(AttoPlus, source),
        format!("{code} (A..R + S..Z (chars)):\n{variables}\n1\n")
    );
    assert_eq!(
        output(AttoMinus, source),
        format!("{code} (A..R (nums) + S..Z (chars)):\n{variables}")
    );
    assert!(!output(Atto, "TRC").contains("Label"));
}

#[test]
fn an_error_keeps_earlier_output_and_gives_no_report() {
    for language in FAMILY {
        run(language, "TRC\nPRN B\n\nB = 1 / C", "").assert_fails("0", 4, "division by zero");
        run(language, "B = 1 % 0", "").assert_fails("", 1, "division by zero");
        run(language, "RET", "").assert_fails("", 1, "RET before any jump");
    }
}

#[test]
fn the_guard_stops_plus_and_minus_on_completing_statement_1000001() {
    // The loop is a label and two statements, 333,333 times.
    let source = ".L\nA +\nIF A < 333333 JMP .L\nPRN A";
    assert_eq!(output(AttoPlus, source), "333333");
    for language in [AttoPlus, AttoMinus] {
        run(language, &format!("{source}\nPRN B"), "").assert_fails("3333330", 5, "endless loop");
    }
    assert_eq!(output(Atto, ".L\nA +\nIF A < 1100000 JMP .L\nPRN A"), "1100000");
}

#[test]
fn malformed_lines_are_refused_even_if_never_reached() {
    for language in FAMILY {
        assert_refused(
            language,
            &[
                ("B=1", 1, "put spaces around"),
                ("JMP .E\nD+\n.E", 2, "put spaces around"),
                ("B = B+1", 1, "put spaces around"),
                ("B = B + C * 2", 1, "one operator"),
                ("B = B \u{2013} 2", 1, "U+2013"),
                ("B =", 1, "one value"),
                ("B = 2147483648", 1, "32 bits"),
                ("B = 1.5", 1, "not a variable or a number"),
                ("5 = B", 1, "not a variable"),
                ("PRN", 1, "at least one"),
                ("PRN B 5", 1, "not the number"),
                ("JMP L", 1, "one label"),
                ("JMP .L", 1, "not defined"),
                (".L\n.l", 2, "twice"),
                (".", 1, "not a label"),
                (".L B +", 1, "not a label"),
                ("RET 1", 1, "nothing may follow"),
                ("IF B < 1", 1, "IF needs"),
                ("IF B <= 1 B +", 1, "comparisons"),
                ("IF B < D + 1", 1, "two plain values"),
                ("IF B < 1 IF B < 1 B +", 1, "IF cannot follow IF"),
            ],
        );
    }
}

#[test]
fn each_dialect_refuses_what_it_lacks() {
    for language in ATTOS {
        let cases = [
            ("IF A = 0 RET", 1, "RET cannot follow"),
            ("NOP", 1, "no NOP"),
            ("B = INP", 1, "no INP"),
            ("A.0 = 1", 1, "no array"),
        ];
        assert_refused(language, &cases);
    }
    assert_refused(Atto, &[("@ = 1", 1, "no step variable")]);
    assert_refused(AttoMinus, &[("PRN @", 1, "no step"), ("A *", 1, "no squaring")]);
    assert_refused(AttoMinus, &[("IF A # 1 A +", 1, "no comparison `#`")]);
    assert_refused(AttoPlus, &[("U +", 1, "U to Z"), ("Z -", 1, "U to Z"), ("V *", 1, "U to Z")]);
    assert_refused(AttoPlus, &[("@ = 1 + 1", 1, "plain value"), ("@ +", 1, "plain value")]);
}

#[test]
fn a_program_has_at_most_65535_statements() {
    let full = "B +\n".repeat(65_535) + ".END\n";
    assert_eq!(check(Atto, &full), []);
    assert_refused(AttoPlus, &[(&full, 65_536, "more than 65535")]);
    assert_refused(Nano7, &[(&(full + "NOP"), 65_537, "more than 65535")]);
}
