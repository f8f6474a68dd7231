//! The main loop: run straight through to the next alarm, ring it, take an interrupt, and repeat.

use std::sync::Arc;

use crate::cpu::decode::decode;
use crate::cpu::flag;
use crate::cpu::op::Op;
use crate::cycles::{Clocks, NEVER};
use crate::peripherals::power::Activity;
use crate::program::Program;
use crate::schedule::Alarm;
use crate::{AnalogSource, Chip, Cycles, ResetCause, Stop};

/// How long a step waits for a sleeping chip to wake.
const STEP_PATIENCE: Cycles = Cycles(16_000_000);

impl Chip {
    /// Runs until that time, or an earlier [`Stop`]. An instruction that has begun is finished, so
    /// [`Chip::now`] may end up a few cycles later.
    pub fn run(&mut self, until: Cycles, analog: &mut dyn AnalogSource) -> Stop {
        self.follow(0);
        self.run_with(until, analog, false)
    }

    /// Runs one instruction on the plain interpreter, or enters one interrupt, whatever the
    /// breakpoints. A sleeping chip first sleeps until it wakes, for a second at most.
    pub fn step(&mut self, analog: &mut dyn AnalogSource) -> Stop {
        self.follow(0);
        self.step_with(analog)
    }

    pub(crate) fn step_with(&mut self, analog: &mut dyn AnalogSource) -> Stop {
        let stop = self.run_with(self.now() + STEP_PATIENCE, analog, true);
        self.debugger.pass_breakpoint(self.core.clock);
        stop
    }

    /// Translates the flash to the host's machine code now, instead of once it has proved busy.
    /// That changes only the speed, and only on x86-64.
    pub fn compile(&mut self) {
        #[cfg(target_arch = "x86_64")]
        self.decoded_flash().compile();
    }

    /// How much of the program has run as the host's machine code, for tests of the compiler. It
    /// is counted only with debug assertions.
    #[doc(hidden)]
    pub fn clocks_in_machine_code(&self) -> u64 {
        self.clocks_in_machine_code
    }

    /// The same for the quick interpreter.
    #[doc(hidden)]
    pub fn clocks_interpreted_quickly(&self) -> u64 {
        self.clocks_interpreted_quickly
    }

    /// From now on, runs as on a host that has no machine code.
    #[doc(hidden)]
    pub fn forgo_machine_code(&mut self) {
        self.may_use_machine_code = false;
    }

    pub(crate) fn run_with(
        &mut self,
        until: Cycles,
        analog: &mut dyn AnalogSource,
        single: bool,
    ) -> Stop {
        let mut program = self.decoded_flash();
        let mut stepped = false;
        let stop = loop {
            self.ring_alarms();
            if self.units.watchdog.has_bitten {
                let stop = self.stop;
                self.reset(ResetCause::Watchdog);
                self.stop = stop.or(self.stop);
            }
            self.sample_for_adc(analog);
            self.sample_for_comparator(analog);
            if let Some(stop) = self.fault.map(Stop::Fault).or_else(|| self.stop.take()) {
                break stop;
            }
            let until = self.system_clock.clock_at(until);
            if self.core.clock >= until || stepped {
                break Stop::Reached;
            }
            let horizon = until.min(self.schedule.next());
            if self.units.activity != Activity::Running {
                self.idle(horizon);
                continue;
            }
            stepped = single;
            let interrupted = self.core.flags[flag::I] && self.core.pending != 0;
            if interrupted && self.core.clock != self.core.interrupts_held_at {
                self.enter_interrupt(&program.ops);
                continue;
            }
            if self.program.is_none() {
                program = self.decoded_flash();
            }
            self.core.limit = if interrupted || single { self.core.clock + 1 } else { horizon };
            if single || self.debugger.has_breakpoints() || self.profile().is_some() {
                self.run_plainly(&program, single);
            } else {
                self.run_skipping(&program);
            }
        };
        self.publish_registers();
        stop
    }

    fn decoded_flash(&mut self) -> Arc<Program> {
        if self.program.is_none() {
            self.warn_if_program_is_too_long();
            self.notice_new_flash();
            self.waits.forget_loops();
        }
        let decode = || Program::of(&self.flash, &self.trace.marks, self.hazards.heap_pointer);
        Arc::clone(self.program.get_or_insert_with(decode))
    }

    /// Runs every instruction until the limit, or a little less, in the fastest way that it can.
    /// It may leave out the last `slack` clocks, if they would be slow.
    #[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
    pub(crate) fn run_to_limit(&mut self, program: &Program, slack: Clocks) {
        if self.debugger.watches_the_cpu {
            while self.core.clock < self.core.limit {
                self.interpret_one(program);
            }
            return;
        }
        #[cfg(target_arch = "x86_64")]
        if self.may_use_machine_code {
            return self.run_compiled(program, slack);
        }
        self.interpret(program);
    }

    /// The quick interpreter, and the plain one for what that leaves.
    pub(crate) fn interpret(&mut self, program: &Program) {
        while self.core.clock < self.core.limit {
            let start = self.core.clock;
            if self.trace.has_marks {
                self.core.run_quickly::<true>(program);
            } else {
                self.core.run_quickly::<false>(program);
            }
            self.clocks_interpreted_quickly += self.core.clock - start;
            if self.core.clock < self.core.limit {
                self.interpret_one(program);
            }
        }
    }

    #[inline(never)]
    pub(crate) fn interpret_one(&mut self, program: &Program) {
        self.execute_marking(program, self.trace.has_marks);
    }

    /// Runs one instruction at a time, for a step, breakpoints or a profile.
    fn run_plainly(&mut self, program: &Program, single: bool) {
        let has_breakpoints = !single && self.debugger.has_breakpoints();
        let mut profile = self.begin_profiling();
        while self.core.clock < self.core.limit {
            if has_breakpoints && self.debugger.breaks_at(self.core.pc, self.core.clock) {
                self.request_stop(Stop::Breakpoint);
                break;
            }
            match &mut profile {
                Some(profile) => self.profile_one(profile, program),
                None => self.interpret_one(program),
            }
        }
        self.trace.profile = profile;
    }

    /// Lets time pass while the CPU has no clock.
    fn idle(&mut self, horizon: Clocks) {
        self.report_halt();
        if self.stop.is_none() && !self.try_to_wake() {
            self.core.clock = horizon.min(NEVER - 1).max(self.core.clock + 1);
        }
    }

    /// Rings every alarm that is due, each at its own moment.
    #[inline]
    pub(crate) fn ring_alarms(&mut self) {
        if self.schedule.next() <= self.core.clock {
            self.ring_due_alarms();
        }
    }

    fn ring_due_alarms(&mut self) {
        self.mind_whole_byte();
        let now = self.core.clock;
        while let Some((due, alarm)) = self.schedule.take_due(now) {
            self.core.clock = due;
            self.ring(alarm);
            self.refresh_interrupts();
        }
        self.core.clock = now;
    }

    fn ring(&mut self, alarm: Alarm) {
        match alarm {
            Alarm::Wires => self.on_wires(),
            Alarm::Timer0 => self.on_timer(0),
            Alarm::Timer1 => self.on_timer(1),
            Alarm::Timer2 => self.on_timer(2),
            Alarm::Capture => self.capture(),
            Alarm::Transmitter => self.on_transmitter(),
            Alarm::RxLine => self.on_rx_line(),
            Alarm::Receiver => self.on_receiver(),
            Alarm::Adc => self.on_adc(),
            Alarm::Spi => self.on_spi(),
            Alarm::Twi => self.on_twi(),
            Alarm::Eeprom => self.finish_eeprom_write(),
            Alarm::Spm => self.finish_spm(),
            Alarm::Watchdog => self.on_watchdog(),
            Alarm::Resume => self.resume(),
            Alarm::EepromWindow => self.close_eeprom_window(),
            Alarm::SpmWindow => self.close_spm_window(),
            Alarm::WatchdogWindow => self.close_watchdog_window(),
            Alarm::PrescalerWindow => self.close_prescaler_window(),
            Alarm::VectorWindow => self.close_vector_window(),
            Alarm::BrownOutWindow => self.close_brown_out_window(),
        }
    }

    /// Whether the program has ended: interrupts and the watchdog are off, the CPU is asleep or
    /// jumps to itself, and no serial output is on its way.
    pub fn is_halted(&self) -> bool {
        if self.core.flags[flag::I] || self.watchdog_will_reset() || self.is_transmitting() {
            return false;
        }
        match self.units.activity {
            Activity::Asleep(_) => true,
            Activity::Waking | Activity::Stalled | Activity::InReset => false,
            Activity::Running => {
                let op = decode(&self.flash[..], self.core.pc);
                matches!(op, Op::Rjmp(target) | Op::Jmp(target) if target == self.core.pc)
            }
        }
    }

    pub(crate) fn report_halt(&mut self) {
        if !self.halt_reported && self.is_halted() {
            self.halt_reported = true;
            self.request_stop(Stop::Halted);
        }
    }
}
