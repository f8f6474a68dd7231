//! A just-in-time compiler for x86-64 hosts.
//!
//! Once a program has proved busy, all of its flash is translated, a block at a time. Generated
//! code touches only [`Core`](crate::cpu::Core) and calls nothing. It runs a block only if that
//! ends by the limit, and it leaves *before* any instruction that needs more: a peripheral, a
//! waiting interrupt, a fault. The interpreter then finds exactly the state that it would have made.
#![expect(clippy::useless_conversion, reason = "dynasm converts every register's number")]

/// Appends instructions, with names for the host's registers. rax, rcx and rdx are scratch.
macro_rules! emit {
    ($emitter:expr; $($instructions:tt)*) => {
        dynasmrt::dynasm!($emitter.code
            ; .arch x64
            // The address of the data space. The rest of the core lies just below.
            ; .alias data, rdi
            // The clocks that will be left before the limit at the end of this block.
            ; .alias budget, rsi
            ; .alias entries, r12
            ; .alias flash, r13
            ; .alias stack, r14
            ; .alias stack_mark, r15
            ; $($instructions)*
        )
    };
}

mod arithmetic;
mod blocks;
mod control;
mod emitter;
mod executable;
mod memory;
mod ports;
mod status;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use self::executable::Executable;
use crate::Chip;
use crate::cycles::Clocks;
use crate::program::Program;

/// Interpreting this much takes about as long as compiling a full flash.
const WARM_UP: Clocks = 1 << 20;

/// A program's machine code, or its progress towards deserving some.
#[derive(Default)]
pub(crate) struct Jit {
    interpreted: AtomicU64,
    /// Holds `None` if the host refuses executable memory.
    code: OnceLock<Option<Executable>>,
}

impl Program {
    pub(crate) fn compile(&self) {
        self.jit.code.get_or_init(|| {
            Executable::new(emitter::translate(&self.ops, &self.marks)?, &self.flash)
        });
    }
}

impl Chip {
    /// [`Chip::run_to_limit`] in machine code, once there is some.
    #[inline]
    pub(crate) fn run_compiled(&mut self, program: &Program, slack: Clocks) {
        match program.jit.code.get() {
            Some(Some(code)) if self.trace.has_marks => self.run_code::<true>(code, program, slack),
            Some(Some(code)) => self.run_code::<false>(code, program, slack),
            Some(None) => self.interpret(program),
            None => self.warm_up(program),
        }
    }

    fn run_code<const MARKS: bool>(&mut self, code: &Executable, program: &Program, slack: Clocks) {
        while self.core.clock < self.core.limit {
            let start = self.core.clock;
            code.run(&mut self.core);
            // Only tests want the count, and it costs 2% of a busy program's time.
            if cfg!(debug_assertions) {
                self.clocks_in_machine_code += self.core.clock - start;
            }
            if self.core.clock + slack >= self.core.limit {
                break;
            }
            self.execute_marking(program, MARKS);
        }
    }

    fn warm_up(&mut self, program: &Program) {
        let start = self.core.clock;
        self.core.limit = self.core.limit.min(start + WARM_UP);
        self.interpret(program);
        let spent = self.core.clock - start;
        if program.jit.interpreted.fetch_add(spent, Ordering::Relaxed) + spent >= WARM_UP {
            program.compile();
        }
    }
}
