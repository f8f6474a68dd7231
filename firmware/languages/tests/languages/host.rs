//! A board with only a serial port and a clock.

use std::collections::VecDeque;

use unosim_hal::{AdcChannel, Cost, Hal, Millis, Phase, Pin, PwmPin, Wait};
use unosim_languages::{Error, Language, Machine, Note, Setup, Step, check};

const CYCLES_PER_MILLISECOND: u64 = 16_000;
const MAX_STEPS: usize = 5_000_000;

#[derive(Clone, Default)]
pub struct TestHost {
    pub keys: VecDeque<u8>,
    pub output: Vec<u8>,
    pub cycles: u64,
}

impl TestHost {
    pub fn with_keys(keys: impl AsRef<[u8]>) -> Self {
        Self { keys: keys.as_ref().iter().copied().collect(), ..Self::default() }
    }

    /// Steps until the program ends or waits for a key.
    pub fn run(&mut self, machine: &mut Machine) -> Step {
        for _ in 0..MAX_STEPS {
            match machine.step(self) {
                Step::Wait(Wait::Nothing) => {}
                Step::Wait(Wait::Until(deadline)) => {
                    let left = deadline.0.wrapping_sub(self.millis().0);
                    self.cycles += u64::from(left) * CYCLES_PER_MILLISECOND;
                }
                other => return other,
            }
        }
        panic!("the program does not end");
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.output).into_owned()
    }
}

impl Hal for TestHost {
    fn serial_write(&mut self, byte: u8) {
        self.output.push(byte);
    }
    fn serial_read(&mut self) -> Option<u8> {
        self.keys.pop_front()
    }
    fn millis(&mut self) -> Millis {
        Millis((self.cycles / CYCLES_PER_MILLISECOND) as u32)
    }
    fn spend(&mut self, cost: Cost) {
        self.cycles += u64::from(cost.0);
    }
    fn take_break(&mut self) -> bool {
        unreachable!("Ctrl-C is the board's")
    }
    fn digital_write(&mut self, _: Pin, _: bool) {}
    fn digital_read(&mut self, _: Pin) -> bool {
        false
    }
    fn pwm_write(&mut self, _: PwmPin, _: u8) {}
    fn adc_read(&mut self, _: AdcChannel) -> u16 {
        0
    }
    fn adc_noise(&mut self) -> u16 {
        0
    }
    fn eeprom_read(&mut self, _: u16) -> u8 {
        0xff
    }
    fn eeprom_write(&mut self, _: u16, _: u8) {}
    fn reset(&mut self) {}
    fn announce(&mut self, _: Phase) {}
    fn mark_statement(&mut self) {}
}

/// A finished run.
pub struct Run {
    pub bench: TestHost,
    pub error: Option<Error>,
    pub notes: Vec<Note>,
}

impl Run {
    #[track_caller]
    pub fn output(&self) -> String {
        assert_eq!(self.error, None);
        self.bench.text()
    }

    #[track_caller]
    pub fn assert_fails(&self, output: &str, line: usize, cause: &str) {
        let error = self.error.as_ref().expect("an error");
        assert!(error.line == line && error.message.contains(cause), "{error}");
        assert_eq!(self.bench.text(), output);
    }
}

#[track_caller]
pub fn load(language: Language, source: &str) -> Machine {
    Machine::load(language, source, Setup::default()).unwrap()
}

#[track_caller]
pub fn run_with(language: Language, source: &str, keys: impl AsRef<[u8]>, setup: Setup) -> Run {
    let mut machine = Machine::load(language, source, setup).unwrap();
    machine.end_input();
    let mut bench = TestHost::with_keys(keys);
    let error = match bench.run(&mut machine) {
        Step::Finished => None,
        Step::Failed(error) => Some(error),
        Step::Wait(wait) => panic!("waits for {wait:?} after the end of input"),
    };
    Run { bench, error, notes: machine.take_notes() }
}

#[track_caller]
pub fn run(language: Language, source: &str, keys: impl AsRef<[u8]>) -> Run {
    run_with(language, source, keys, Setup::default())
}

#[track_caller]
pub fn output(language: Language, source: &str) -> String {
    run(language, source, "").output()
}

/// Each source must be refused, with its first error on that line and naming that cause.
#[track_caller]
pub fn assert_refused(language: Language, cases: &[(&str, usize, &str)]) {
    for &(source, line, cause) in cases {
        let errors = check(language, source);
        let is_expected = |error: &Error| error.line == line && error.message.contains(cause);
        assert!(errors.first().is_some_and(is_expected), "{source:.80} gave {errors:?}");
    }
}
