use fastrand::Rng;
use unosim_hal::{Millis, Wait};
use unosim_languages::Language::{self, Atto, AttoMinus, AttoPlus, Nano7, RegVm, Snh};
use unosim_languages::{Machine, Setup, Step, check, highlight};

use crate::host::{TestHost, load, run_with};

fn has(machine: &Machine, name: &str, value: &str) -> bool {
    machine.variables().contains(&(name.into(), value.into()))
}

#[test]
fn the_seed_fixes_the_random_numbers() {
    for (language, source) in [(Atto, "R = 999999\nB = R\nPRN B"), (Snh, "{1}RND;{0}F5W5")] {
        let drawn =
            |seed| run_with(language, source, "", Setup { seed, ..Setup::default() }).output();
        assert_eq!(drawn(7), drawn(7));
        assert_ne!(drawn(7), drawn(8));
    }
}

#[test]
fn a_clone_is_a_snapshot_that_can_cross_threads() {
    let file =
        "MOVE 0 0 S\nASSN 0 a\nOPEN 0 0 1\nWRIT 0 1\nMOVE 2 0 C\nASSN 2 r\nOPEN 0 2 1\nREAD 1";
    for (language, source) in [
        (Nano7, "NOP\nNOP\nNOP\nA.5 = A.5 + R\nTRC"),
        (Snh, "{1}RND;{0}PPP W5 F5 W5"),
        (RegVm, file),
    ] {
        let (mut machine, mut bench) = (load(language, source), TestHost::default());
        (0..3).for_each(|_| drop(machine.step(&mut bench)));
        let (mut twin, mut twin_bench) = (machine.clone(), bench.clone());
        assert_eq!(bench.run(&mut machine), Step::Finished);
        std::thread::scope(|scope| drop(scope.spawn(|| twin_bench.run(&mut twin))));
        assert_eq!((bench.text(), bench.cycles), (twin_bench.text(), twin_bench.cycles));
    }
}

#[test]
fn an_endless_loop_yields_and_costs_board_time() {
    for (language, source) in [(Atto, ".L\nJMP .L"), (Snh, "[]"), (RegVm, "JUMP 1")] {
        let (mut machine, mut bench) = (load(language, source), TestHost::default());
        for _ in 0..10 {
            let before = bench.cycles;
            assert_eq!(machine.step(&mut bench), Step::Wait(Wait::Nothing));
            assert!(bench.cycles > before);
        }
    }
}

#[test]
fn long_output_is_spread_over_steps() {
    let (mut machine, mut bench) = (load(Atto, "TRC"), TestHost::default());
    assert_eq!(machine.step(&mut bench), Step::Wait(Wait::Nothing));
    assert_eq!(bench.output.len(), 32);
    assert_eq!(bench.run(&mut machine), Step::Finished);
    assert!(bench.text().ends_with("Z 0\n"));
    assert_eq!(machine.step(&mut bench), Step::Finished);
}

#[test]
fn rest_waits_on_its_own_line_and_an_early_step_does_no_harm() {
    let (mut machine, mut bench) =
        (load(RegVm, "MOVE 0 3 I\nASSN 0 250\n\nREST 0"), TestHost::default());
    let steps: Vec<_> = (0..4).map(|_| machine.step(&mut bench)).collect();
    assert!(steps[2..].iter().all(|step| *step == Step::Wait(Wait::Until(Millis(250)))));
    assert_eq!(machine.line(), Some(4));
    assert!(has(&machine, "R0", "I[3] = 250") && has(&machine, "I[3]", "250"));
}

#[test]
fn a_program_waits_for_keys_with_its_line_and_variables_on_show() {
    let mut machine = load(Nano7, "; sum\nA.1 = 4\n.L\nB = INP");
    let mut bench = TestHost::with_keys("1");
    assert_eq!(machine.line(), Some(2));
    assert_eq!(bench.run(&mut machine), Step::Wait(Wait::Key));
    assert_eq!(machine.line(), Some(4));
    bench.keys.extend(b"2\r");
    assert_eq!(bench.run(&mut machine), Step::Finished);
    assert_eq!(machine.line(), None);
    assert!(has(&machine, "B", "12") && has(&machine, "A.1", "4"));
    assert!(has(&load(AttoPlus, ""), "@", "1") && has(&load(Snh, "{7}a b;{0}"), "7", "a b"));
}

#[test]
fn with_echo_a_line_can_be_corrected() {
    let mut machine = load(Snh, "?5 W5 ?5");
    machine.set_echo(true);
    let mut bench = TestHost::with_keys("\x7faé\x7f\x1b[1;5Db\r\n\x04");
    assert!(
        matches!(bench.run(&mut machine), Step::Failed(error) if error.message.contains("ended"))
    );
    assert_eq!(bench.text(), "aé\x08 \x08b\r\nab");
}

#[test]
fn with_echo_enter_reads_as_a_line_feed() {
    let mut machine = load(RegVm, "MOVE 0 0 I\nGETC 0\nGETC 0\nPUTI 0");
    machine.set_echo(true);
    let mut bench = TestHost::with_keys("x\r");
    bench.run(&mut machine);
    assert_eq!(bench.text(), "x\r\n10");
}

#[test]
fn check_gives_every_error_in_order_and_quotes_no_control_characters() {
    let errors = check(Nano7, "B=1\n.1\n\x1b[2J");
    assert_eq!(errors.iter().map(|error| error.line).collect::<Vec<_>>(), [1, 2, 3]);
    assert!(!errors[2].message.contains('\x1b'));
    assert!(check(Snh, &" ".repeat((16 << 20) + 1))[0].message.contains("16 MiB"));
}

#[test]
fn random_programs_neither_panic_nor_stand_still() {
    let atto =
        "B = R|A.B = -1|B +|B *|@ = B|IF B < 1 |PRN B S|JMP .L|.L|RET|B = INP|B = B / C|TRC|é";
    let snh = "{1}MID2;|{2}é1;|{0}|{|}|[ I X N ]|I E N|[|]|A2|B1|C3|F2|?3|W0|^|%|/|-|é";
    let regvm = "MOVE 0 999 S|MOVE 1 0 I|ASSN 0 r|ASSN 1 -1|GETS 0 1|OPEN 0 0 1|READ 1|PUTS 0 1|\
                 RUNF 0|TIME 0|JUMP 2|REST 1|PRIT é|ASSN é|#";
    let cases: [(Language, &str); 6] = [
        (Atto, atto),
        (AttoPlus, atto),
        (AttoMinus, atto),
        (Nano7, atto),
        (Snh, snh),
        (RegVm, regvm),
    ];
    let mut random = Rng::with_seed(1);
    for (language, pieces) in cases {
        let pieces: Vec<_> = pieces.split('|').collect();
        let mut loaded = 0;
        for _ in 0..1000 {
            let mut source = String::new();
            for _ in 0..random.usize(1..8) {
                source += pieces[random.usize(..pieces.len())];
                source += if random.u8(..8) == 0 { "" } else { "\n" };
            }
            for line in source.lines() {
                let spans = highlight(language, line);
                assert!(spans.iter().all(|(range, _)| line.get(range.clone()).is_some()), "{line}");
                assert!(spans.is_sorted_by(|a, b| a.0.end <= b.0.start), "{line}");
            }
            let Ok(mut machine) = Machine::load(language, &source, Setup::default()) else {
                continue;
            };
            loaded += 1;
            let mut bench = TestHost::with_keys(b"1\n\xff\n");
            let is_busy = (0..100).all(|_| machine.step(&mut bench) == Step::Wait(Wait::Nothing));
            assert!(!is_busy || bench.cycles > 0, "{source}");
        }
        assert!(loaded > 50, "only {loaded} programs in {language:?} loaded");
    }
}
