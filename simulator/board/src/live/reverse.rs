//! Searching the history for a debugger's breakpoints and watchpoints, in either direction.

use std::ops::Range;

use atmega328p::{Cycles, FLASH_SIZE, Watchpoint};

use super::history::History;
use crate::{Board, Stop};

/// Where a debugger wants the chip to stop.
#[derive(Clone, Debug, Default)]
pub struct Traps {
    /// Before the instructions at these byte addresses.
    pub breakpoints: Vec<u32>,
    /// After these accesses.
    pub watchpoints: Vec<Watchpoint>,
}

impl Traps {
    /// These, and before every instruction outside a range of addresses.
    #[must_use]
    pub fn and_all_outside(mut self, range: Range<u32>) -> Self {
        self.breakpoints.retain(|address| range.contains(address));
        self.breakpoints
            .extend((0..FLASH_SIZE as u32).step_by(2).filter(|address| !range.contains(address)));
        self
    }

    pub(super) fn arm(&self, board: &mut Board) {
        board.set_watchpoints(&self.watchpoints);
        board.chip_mut().into_iter().for_each(|chip| chip.set_breakpoints(&self.breakpoints));
    }
}

/// How far one look through the history got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sought {
    /// To a trap.
    Trap(Stop),
    /// Some way, with no trap; look again.
    Further,
    /// Nowhere, since the history ends here.
    Edge,
}

impl History {
    /// The last trap within `reach` before `now`, and the moment to go to. At a watchpoint that is
    /// the start of the instruction, so that its access is undone.
    pub(super) fn seek_back(
        &mut self,
        now: Cycles,
        reach: Cycles,
        traps: &Traps,
    ) -> (Cycles, Sought) {
        let Some(snapshot) = self.snapshot_before(now) else { return (now, Sought::Edge) };
        let mut last = None;
        let span = now.saturating_sub(reach).max(snapshot)..now;
        let start = self.replay(span, traps, |at, stop| {
            last = Some((at, stop));
            true
        });
        match last {
            None => (start, Sought::Further),
            Some((at, Stop::Breakpoint)) => (at, Sought::Trap(Stop::Breakpoint)),
            Some((at, stop)) => (self.instruction_before(at), Sought::Trap(stop)),
        }
    }

    /// The first trap within `reach` after `now`, up to the `latest` moment that has been seen.
    pub(super) fn seek_on(
        &mut self,
        now: Cycles,
        latest: Cycles,
        reach: Cycles,
        traps: &Traps,
    ) -> (Cycles, Sought) {
        if now >= latest {
            return (now, Sought::Edge);
        }
        let end =
            self.snapshot_after(now).unwrap_or(latest).min(now.saturating_add(reach)).min(latest);
        let mut first = None;
        self.replay(now..end, traps, |at, stop| {
            first = (at > now).then_some((at, Sought::Trap(stop)));
            first.is_none()
        });
        // A breakpoint at the span's very end is seen only by a run that goes on from there.
        first.unwrap_or_else(|| {
            let end = self.recall(end).map_or(end, |moment| moment.board.now());
            let mut sought = Sought::Further;
            self.replay(end..end + Cycles(1), traps, |at, stop| {
                sought = if at == end { Sought::Trap(stop) } else { sought };
                false
            });
            (end, sought)
        })
    }

    fn instruction_before(&mut self, mut time: Cycles) -> Cycles {
        let (everywhere, mut reach) = (Traps::default().and_all_outside(0..0), Cycles(64));
        loop {
            match self.seek_back(time, reach, &everywhere) {
                (earlier, Sought::Further) => {
                    (time, reach) = (earlier, reach.saturating_add(reach))
                }
                (found, _) => return found,
            }
        }
    }

    /// Tells `on_trap` of each trap in a span that holds no snapshot, for as long as it says true.
    /// Returns the moment at which the replay began.
    fn replay(
        &mut self,
        span: Range<Cycles>,
        traps: &Traps,
        mut on_trap: impl FnMut(Cycles, Stop) -> bool,
    ) -> Cycles {
        self.bring_near(span.start);
        let Some(mut board) = self.recall(span.start).map(|moment| moment.board) else {
            return span.start;
        };
        let start = board.now();
        traps.arm(&mut board);
        let inputs = self.inputs_within(start, span.end).map(|(at, input)| (*at, Some(input)));
        for (until, input) in inputs.chain([(span.end, None)]) {
            loop {
                let stop = board.run(until);
                board.take_events();
                match stop {
                    Stop::Reached | Stop::Crashed => break,
                    Stop::Breakpoint | Stop::Watchpoint { .. } if !on_trap(board.now(), stop) => {
                        return start;
                    }
                    _ => {}
                }
            }
            // It was accepted the first time.
            let _ = input.map(|input| board.apply(input.clone()));
        }
        start
    }
}
