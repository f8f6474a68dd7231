//! Seeing into a program, and changing its variables.

use std::sync::Arc;

use atmega328p::unwind::Shape;
use atmega328p::{Chip, Cycles, RAM_END};
use nanobasic::inspect::Variable;
use unosim_project::Code;

use super::Board;
use crate::debug::{DebugInfo, Inspector};
use crate::{CLOCK_HZ, Image, InputError, Stop};

/// The Arduino core's counts of milliseconds and of Timer 0's overflows.
const CLOCKS: [(&str, u64); 2] =
    [("timer0_millis", CLOCK_HZ / 1000), ("timer0_overflow_count", 64 * 256)];

/// Enough to copy and to clear all of RAM.
const STARTUP: Cycles = Cycles(1 << 16);

impl Board {
    /// The current line, the call stack and the variables of an image on the `avr` engine.
    pub fn inspector(&self) -> Option<Inspector> {
        self.inspector_hiding(0)
    }

    pub(crate) fn inspector_hiding(&self, inlined: usize) -> Option<Inspector> {
        Some(Inspector::new(Arc::clone(self.image()?), self.chip()?, inlined))
    }

    fn image(&self) -> Option<&Arc<Image>> {
        match &self.program.code {
            Code::Image(image) => Some(image),
            _ => None,
        }
    }

    /// The program, its debug information and the chip, or why it can't be inspected.
    #[doc(hidden)]
    pub fn debugged(&self) -> Result<(&Image, &DebugInfo, &Chip), InputError> {
        let info = self.program.debug_info().map_err(|reason| InputError(reason.into()))?;
        let both = self.image().zip(self.chip());
        let (image, chip) = both.ok_or_else(|| self.needs_avr("inspecting a compiled program"))?;
        Ok((image, info, chip))
    }

    fn needs_avr(&self, what: &str) -> InputError {
        InputError(format!("{what} needs the avr engine, not {}", self.kind))
    }

    /// Gives a value to a global of a sketch or an ELF, or to a part of one, such as `table[2]`.
    pub fn set_variable(&mut self, name: &str, value: &str) -> Result<(), InputError> {
        let (_, info, chip) = self.debugged()?;
        let assignment = info.global(chip, name).and_then(|global| global.assignment(value));
        let (address, bytes) = assignment.map_err(InputError)?;
        self.engine.write_data(address, &bytes);
        Ok(())
    }

    /// Gives a value to one of BASIC's variables.
    #[doc(hidden)]
    pub fn set_basic_variable(&mut self, variable: Variable, value: i32) -> Result<(), InputError> {
        let is_set = match self.program.firmware().and_then(|firmware| firmware.layout()) {
            Some(layout) if self.engine.pc_and_sp().is_some() => {
                let bytes = &value.to_le_bytes()[..layout.width().bytes()];
                layout
                    .address_of(variable)
                    .map(|address| self.engine.write_data(address, bytes))
                    .is_some()
            }
            _ => self.engine.set_basic_variable(variable, value),
        };
        is_set.then_some(()).ok_or_else(|| InputError(format!("this firmware has no {variable}")))
    }

    /// Whether a compiled program has yet to give its globals their first values, and call `main`.
    #[doc(hidden)]
    pub fn is_before_main(&self) -> bool {
        let Ok((image, _, chip)) = self.debugged() else { return false };
        let Some(main) = image.code_symbol("main") else { return false };
        let word = u16::from_be_bytes([chip.peek(RAM_END - 1), chip.peek(RAM_END)]);
        let calls_main = |back: u32| {
            let call =
                (u32::from(word) * 2).checked_sub(back).map(|at| Shape::at(chip.flash(), at));
            call.is_some_and(|call| call.bytes == back && call.callee == Some(main))
        };
        !(chip.sp() < RAM_END - 1 && (calls_main(4) || calls_main(2)))
    }

    /// Whether a compiled program may have read or written only a part of a variable.
    #[doc(hidden)]
    pub fn is_in_mid_line(&self) -> bool {
        let Ok((_, info, chip)) = self.debugged() else { return false };
        let is_inside = |site: &_| !info.starts_at(*site, chip.pc());
        info.is_in_handler(chip.pc())
            || info.sites(chip.pc()).first().is_some_and(|it| it.is_own && is_inside(it))
    }

    /// Starts a new board's `millis` and `micros` from this time. The board runs until its RAM has
    /// been cleared, which takes a millisecond at most.
    #[doc(hidden)]
    pub fn set_uptime(&mut self, uptime: Cycles) -> Result<(), InputError> {
        let (start, clocks) = Self::clocks_of(&self.program).map_err(InputError)?;
        let no_chip = self.needs_avr("`uptime`");
        self.chip_mut().ok_or(no_chip)?.set_breakpoints(&[start]);
        let stop = std::iter::repeat_with(|| self.run(STARTUP))
            .take(1000)
            .find(|stop| *stop != Stop::Event);
        self.chip_mut().into_iter().for_each(|chip| chip.set_breakpoints(&[]));
        if stop != Some(Stop::Breakpoint) {
            return Err(InputError(
                "`uptime` can't be set: the program does not start as a sketch does".into(),
            ));
        }
        for (address, (_, period)) in clocks.into_iter().zip(CLOCKS) {
            // They wrap, as they would have on the way here.
            self.engine.write_data(address, &((uptime.0 / period) as u32).to_le_bytes());
        }
        Ok(())
    }

    /// Where a sketch's own code starts, and where its clocks are; or why it has none.
    #[doc(hidden)]
    pub fn clocks_of(program: &crate::Program) -> Result<(u32, [u16; 2]), String> {
        let found = || {
            let Code::Image(image) = &program.code else { return None };
            let start =
                image.code_symbol("__do_global_ctors").or_else(|| image.code_symbol("main"))?;
            let [millis, overflows] = CLOCKS.map(|(name, _)| image.data_symbol(name));
            Some((start, [millis?, overflows?]))
        };
        found().ok_or_else(|| {
            "`uptime` sets the clocks of the Arduino core, and this program has no symbols for them; \
             use a sketch, or its ELF"
                .into()
        })
    }

    /// Has the chip note which of the user's lines run.
    pub(super) fn mark_lines(&mut self) {
        if let (Ok(info), Some(chip)) = (self.program.debug_info(), self.engine.chip_mut()) {
            chip.mark(info.own_lines().flat_map(|(_, _, starts)| starts.iter().copied()));
        }
    }
}
