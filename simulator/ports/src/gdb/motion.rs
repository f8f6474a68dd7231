//! Moving the chip for gdb.
//!
//! Every motion is a run to the next trap: a step has a breakpoint on every instruction. After a
//! reverse step the recorded future is replayed first, so that no input is lost and no output comes
//! twice.

use std::ops::Range;
use std::time::{Duration, Instant};

use gdbstub::common::Signal;
use gdbstub::target::ext::base::reverse_exec::ReplayLogPosition;
use gdbstub::target::ext::breakpoints::WatchKind;
use unosim_board::chip::{Chip, FaultKind};
use unosim_board::live::{Command, Notice, Sought, Traps};
use unosim_board::{Cycles, Status, Stop};

use super::StopReason;
use super::memory::DATA;
use super::target::Debuggee;

/// How long a wait for the board may leave gdb's Ctrl-C unread.
const WAIT: Duration = Duration::from_millis(5);

/// The first look through the history is short, since a step is.
const FIRST_REACH: Cycles = Cycles(64);
const REACH_GROWTH: u64 = 8;

/// The byte addresses of the vectors, but for reset's.
const INTERRUPT_VECTORS: Range<u32> = 4..26 * 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

pub(super) struct Motion {
    direction: Direction,
    /// A step ends outside this range; `None` is no step.
    within: Option<Range<u32>>,
    /// While an interrupt runs in the midst of a source line, the PC and SP that it returns to.
    interrupted: Option<(u32, u16)>,
    /// How far to look through the history next; `None` once the board runs.
    reach: Option<Cycles>,
}

impl Motion {
    pub fn new(direction: Direction, within: Option<Range<u32>>) -> Self {
        Self { direction, within, interrupted: None, reach: Some(FIRST_REACH) }
    }

    fn traps(&self, mut traps: Traps) -> Traps {
        match (self.interrupted, &self.within) {
            (Some((pc, _)), _) => traps.breakpoints.push(pc),
            (None, Some(range)) => traps = traps.and_all_outside(range.clone()),
            (None, None) => {}
        }
        traps
    }

    /// Whether a stop at one of the motion's own breakpoints ends it.
    fn is_done_at(&mut self, here: Location) -> bool {
        let Some(range) = &self.within else { return true };
        if self.interrupted.is_some() {
            self.interrupted.take_if(|back| *back == (here.pc, here.sp));
        } else if !range.is_empty()
            && range.start >= INTERRUPT_VECTORS.end
            && INTERRUPT_VECTORS.contains(&here.pc)
        {
            self.interrupted = Some((here.return_address, here.sp.wrapping_add(2)));
        }
        self.interrupted.is_none() && !range.contains(&here.pc)
    }
}

#[derive(Clone, Copy, Default)]
struct Location {
    pc: u32,
    sp: u16,
    return_address: u32,
}

impl Location {
    fn of(chip: &Chip) -> Self {
        let word =
            u16::from_be_bytes([1, 2].map(|offset| chip.peek(chip.sp().wrapping_add(offset))));
        Self { pc: chip.pc(), sp: chip.sp(), return_address: u32::from(word) * 2 }
    }
}

impl Debuggee {
    pub(super) fn start(&mut self, motion: Motion) {
        self.finish_loading();
        self.tap.try_iter().count();
        self.motion = Some(motion);
    }

    /// Moves on for a moment, and says why the chip has stopped, if it has.
    pub(super) fn progress(&mut self) -> Option<StopReason> {
        let reason = self.advance()?;
        self.halt();
        Some(reason)
    }

    /// Stops the chip, and gives a better reason than Ctrl-C if there is one.
    pub(super) fn interrupt(&mut self) -> Option<StopReason> {
        let was_running = self.motion.as_ref().is_some_and(|motion| motion.reach.is_none());
        self.remote.call(|session| session.obey(Command::Pause));
        let reason = was_running.then(|| self.advance()).flatten();
        self.halt();
        reason
    }

    fn halt(&mut self) {
        self.motion = None;
        self.remote.call(|session| session.attach_debugger());
    }

    fn advance(&mut self) -> Option<StopReason> {
        let motion = self.motion.as_mut()?;
        let Some(reach) = motion.reach else { return self.wait() };
        let (direction, traps) = (motion.direction, motion.traps(self.traps.clone()));
        motion.reach = Some(Cycles(reach.0.saturating_mul(REACH_GROWTH)));
        let passes_breakpoint = !std::mem::take(&mut self.has_jumped) || motion.within.is_some();
        let looked = self.remote.call(move |session| match direction {
            Direction::Backward => Some(session.seek_back(&traps, reach)),
            Direction::Forward => match session.seek_on(&traps, reach) {
                Sought::Edge if session.board().status() == Status::Ended => None,
                Sought::Edge => {
                    session.run_to(traps, passes_breakpoint);
                    Some(Sought::Edge)
                }
                sought => Some(sought),
            },
        });
        match looked.flatten() {
            None => Some(StopReason::Exited(0)),
            Some(Sought::Trap(stop)) => self.reason_for(stop),
            Some(Sought::Further) => None,
            Some(Sought::Edge) if direction == Direction::Backward => {
                Some(StopReason::ReplayLog { tid: None, pos: ReplayLogPosition::Begin })
            }
            Some(Sought::Edge) => {
                motion.reach = None;
                self.wait()
            }
        }
    }

    fn wait(&mut self) -> Option<StopReason> {
        let deadline = Instant::now() + WAIT;
        for _ in 0..=self.tap.len() {
            match self.tap.recv_deadline(deadline) {
                Ok(Notice::Ended(Some(status))) => return Some(StopReason::Exited(status)),
                Ok(Notice::Paused(stop)) => return self.reason_for(stop),
                Ok(_) => {}
                Err(error) => return error.is_disconnected().then_some(StopReason::Exited(0)),
            }
        }
        None
    }

    fn reason_for(&mut self, stop: Stop) -> Option<StopReason> {
        match stop {
            Stop::Breakpoint => {
                let here = self.look(Location::of).unwrap_or_default();
                let motion = self.motion.as_mut()?;
                if self.traps.breakpoints.contains(&here.pc) {
                    return Some(StopReason::SwBreak(()));
                }
                motion.reach = Some(FIRST_REACH);
                motion.is_done_at(here).then_some(StopReason::DoneStep)
            }
            Stop::Watchpoint { address, write } => {
                let kind = if write { WatchKind::Write } else { WatchKind::Read };
                Some(StopReason::Watch { tid: (), kind, addr: DATA + u32::from(address) })
            }
            // The window's own pauses leave gdb waiting.
            _ => match self.remote.call(|session| session.board().status())? {
                Status::Ended => Some(StopReason::Signal(Signal::SIGSTOP)),
                Status::Crashed => Some(StopReason::Signal(
                    match self.look(Chip::fault).flatten().map(|fault| fault.kind) {
                        Some(FaultKind::StackOverflow | FaultKind::StackUnderflow) => {
                            Signal::SIGSEGV
                        }
                        _ => Signal::SIGILL,
                    },
                )),
                _ => None,
            },
        }
    }
}
