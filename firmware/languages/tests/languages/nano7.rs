use unosim_languages::Language::Nano7;
use unosim_languages::Note;

use crate::host::{assert_refused, output, run};

#[test]
fn the_array_takes_numbers_and_letters_as_indexes() {
    let source = "B = 9\nA.B = B * 8\nA.9 +\nR = 9\nA.32767 = A.R\nA.S = 1\nPRN A.32767 S A.32 A.5";
    assert_eq!(output(Nano7, source), "73 10");
}

#[test]
fn an_index_out_of_range_is_found_while_running() {
    run(Nano7, "PRN B A.32768", "").assert_fails("0", 1, "index 32768");
    run(Nano7, "B -\nA.B = 1", "").assert_fails("", 2, "index -1");
    assert_eq!(output(Nano7, "IF 1 = 2 A.-1 = 0"), "");
}

#[test]
fn inp_prompts_again_until_the_line_is_a_number() {
    let run = run(Nano7, "a.b = inp\nU = INP\nPRN A.0 U", "x\n\n2147483648\r\n1 2\r \t-7 \r\n+321");
    assert_eq!(run.output(), "-7A");
    let prompts = ["A.B: ", "A.B: ", "A.B: ", "A.B: ", "A.B: ", "U: "];
    assert_eq!(run.notes, prompts.map(|prompt| Note::Prompt(prompt.into())));
}

#[test]
fn inp_fails_at_the_end_of_input() {
    run(Nano7, "PRN B\nB = INP", "nothing\n").assert_fails("0", 2, "input ended");
}

#[test]
fn a_random_condition_before_inp_is_tested_once() {
    let source = ".L\nIF R < 50 B = INP\nIF B = 0 JMP .L\nPRN B";
    let run = run(Nano7, source, "000000000000012\n");
    assert_eq!((run.output().as_str(), run.notes.len()), ("12", 1));
}

#[test]
fn ret_may_follow_if() {
    assert_eq!(output(Nano7, "JMP .S\nPRN T\nB +\n.S\n.ALSO_S\nIF B = 0 RET\nNOP"), "\n");
}

#[test]
fn the_report_lists_assigned_variables_and_existing_elements() {
    let source = "trc\n.TOP\nq = 0\nIF A.1 > 5  C = 1\nPRN A.2 D\n.END";
    assert_eq!(
        output(Nano7, source),
        "00\n-------------- (3 lines done) - Code:\n \
         1  Q = 0\n 2  IF A.1 > 5  C = 1\n 3  PRN A.2 D\n\
         \n-------------- Label(s):\n.TOP\t1\n.END\t4\n\
         \n-------------- Vars (B..Z):\nQ 0\nR 100\nS 32\nT 10\n\
         -------------- Array element(s):\nA.0 = 0\nA.1 = 0\nA.2 = 0\n"
    );
    let long = output(Nano7, &("NOP\n".repeat(100) + "TRC"));
    assert!(long.contains("\n99  NOP\n100  NOP\n\n-------------- Vars"), "{long}");
}

#[test]
fn the_guard_stops_on_completing_statement_2000002() {
    let source = ".L\nB +\nIF B < 1000000 JMP .L\nPRN B\nPRN C\nPRN D";
    run(Nano7, source, "").assert_fails("10000000", 5, "endless loop");
}

#[test]
fn forms_that_nano7_lacks_are_refused() {
    assert_refused(
        Nano7,
        &[
            (".L1", 1, "letters and underscores"),
            ("A = 1", 1, "A is the array"),
            ("A.A = 1", 1, "B to Z"),
            ("A.A.0 = 1", 1, "B to Z"),
            ("B *", 1, "no squaring"),
            ("IF B # 1 B +", 1, "no comparison"),
            ("IF B = 1 NOP", 1, "NOP cannot follow"),
            ("B = INP + 1", 1, "`INP` is not a variable"),
        ],
    );
}
