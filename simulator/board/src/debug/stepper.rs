//! Breakpoints on lines and steps between them, made of the chip's breakpoints.

use std::collections::BTreeMap;
use std::path::PathBuf;

use atmega328p::Cycles;
use unosim_project::debug::{DebugInfo, Level, Line, Site};

use super::SourceStep;
use crate::{Board, InputError};

/// The time of a branch that is taken, or of `rjmp`.
const JUMP: Cycles = Cycles(2);

/// A moment, and how many inlined functions are not shown as entered at it.
pub(crate) type Position = (Cycles, usize);

#[derive(Default)]
pub(crate) struct Stepper {
    lines: Vec<(PathBuf, usize)>,
    /// The addresses of `lines` in the board's program.
    breakpoints: Vec<(u32, Line)>,
    step: Option<Step>,
    /// Where the board last stopped.
    position: Option<Position>,
    /// The moment at which a breakpoint is the one that the chip already stands on.
    passes_at: Option<Cycles>,
    /// When and where the chip last met a breakpoint.
    last_met: Option<(Cycles, u32)>,
    /// Whether the chip's breakpoints are ours.
    is_armed: bool,
}

/// A step that is under way.
struct Step {
    kind: SourceStep,
    /// The user's frames at its start, innermost first.
    calls: Vec<Level>,
    /// Where the line that it began on starts, and whether the chip has been there. A loop on one
    /// line comes to such a place again.
    starts: BTreeMap<u32, bool>,
    /// How many interrupts are being handled. The step passes over any more.
    interrupts: usize,
    /// Whether the function that it began in has returned.
    has_left: bool,
}

fn interrupts(levels: &[Level]) -> usize {
    levels.iter().filter(|level| level.is_interrupt).count()
}

fn own_site(level: &Level) -> Option<Site> {
    level.site.filter(|site| site.is_own)
}

impl Stepper {
    pub fn set_lines(&mut self, lines: Vec<(PathBuf, usize)>, board: &mut Board) {
        self.lines = lines;
        self.find_lines(board);
        self.arm(board);
    }

    /// Starts to follow another board, or the same one at another time.
    pub fn adopt(&mut self, board: &mut Board) {
        (self.step, self.position, self.passes_at) = (None, None, None);
        self.find_lines(board);
        self.arm(board);
    }

    fn find_lines(&mut self, board: &Board) {
        let found = self.lines.iter().filter_map(|(file, number)| {
            board.program().debug_info().ok()?.starts_from(file, *number)
        });
        self.breakpoints =
            found.flat_map(|(line, starts)| starts.iter().map(move |at| (*at, line))).collect();
    }

    pub fn is_stepping(&self) -> bool {
        self.step.is_some()
    }

    /// Cancels a step. The board will go on past a breakpoint that it stands on.
    pub fn rest(&mut self, board: &mut Board) {
        self.passes_at = Some(board.now());
        if self.step.take().is_some() {
            self.arm(board);
        }
    }

    pub fn position(&self, board: &Board) -> Position {
        self.position.filter(|(at, _)| *at == board.now()).unwrap_or((board.now(), 0))
    }

    pub fn set_position(&mut self, position: Position) {
        self.position = Some(position);
    }

    /// Begins a step forward, and says whether the board has to run for it.
    pub fn begin(&mut self, kind: SourceStep, board: &mut Board) -> Result<bool, InputError> {
        let (image, info, chip) = board.debugged()?;
        let (levels, (now, hidden)) = (image.levels(chip), self.position(board));
        let (inside, shown) = levels.split_at(hidden.min(levels.len() - 1));
        if let Some(index) = inside.iter().rposition(|level| own_site(level).is_some())
            && kind == SourceStep::Into
        {
            self.position = Some((now, index));
            return Ok(false);
        }
        let calls: Vec<_> = shown.iter().filter(|it| own_site(it).is_some()).cloned().collect();
        let starts = calls.first().and_then(own_site).map_or(&[][..], |site| info.starts_of(site));
        // In the middle of a library's code, the line is past all its starts.
        let is_own = own_site(&levels[0]).is_some() || starts.contains(&chip.pc());
        let starts = starts.iter().map(|start| (*start, !is_own));
        let starts = starts.chain(is_own.then_some((chip.pc(), true)));
        let starts = starts.filter(|_| kind != SourceStep::Out).collect();
        self.step = Some(Step {
            kind,
            starts,
            interrupts: interrupts(&levels),
            has_left: calls.is_empty(),
            calls,
        });
        self.arm(board);
        Ok(true)
    }

    /// Whether a chip that has met a breakpoint should stay there.
    pub fn stops(&mut self, board: &mut Board) -> bool {
        let now = board.now();
        let Some((image, info, chip)) = self.is_armed.then(|| board.debugged().ok()).flatten()
        else {
            return true;
        };
        let (pc, sites) = (chip.pc(), info.sites(chip.pc()));
        let has_looped = self
            .last_met
            .replace((now, pc))
            .is_some_and(|(at, from)| at + JUMP == now && info.jumps_back_to(pc).contains(&from));
        if self.passes_at.replace(now) == Some(now) || has_looped {
            return false;
        }
        let is_marked =
            |site: &Site| site.line.is_some_and(|line| self.breakpoints.contains(&(pc, line)));
        let mut hidden = sites.iter().rposition(is_marked);
        if let Some(step) = self.step.as_mut().filter(|_| hidden.is_none()) {
            let before = (step.has_left, step.interrupts);
            hidden = step.end(info, &image.levels(chip), &sites, pc);
            if before != (step.has_left, step.interrupts) {
                self.arm(board);
            }
        }
        self.position = hidden.map(|hidden| (now, hidden));
        hidden.is_some()
    }

    fn arm(&mut self, board: &mut Board) {
        let mut addresses: Vec<_> = self.breakpoints.iter().map(|(address, _)| *address).collect();
        if (self.step.is_some() || !addresses.is_empty())
            && let Ok(info) = board.program().debug_info()
        {
            addresses.extend(self.step.iter().flat_map(|step| step.addresses(info)));
            let jumps: Vec<_> = addresses.iter().flat_map(|at| info.jumps_back_to(*at)).collect();
            addresses.extend(jumps);
        }
        if std::mem::replace(&mut self.is_armed, !addresses.is_empty()) || self.is_armed {
            board.chip_mut().into_iter().for_each(|chip| chip.set_breakpoints(&addresses));
        }
    }
}

impl Step {
    /// Where it may end. Each costs a look at the stack, so busy code is left out where it can be.
    fn addresses(&self, info: &DebugInfo) -> Vec<u32> {
        let own =
            info.stops().filter(|address| self.interrupts > 0 || !info.is_in_handler(*address));
        let first = self.calls.first().filter(|_| !self.has_left);
        let Some((level, site, (function, last_return))) =
            first.and_then(|it| Some((it, it.site?, it.call?)))
        else {
            return own.collect();
        };
        let is_elsewhere = |address: &u32| {
            let mut sites = info.sites(*address).into_iter();
            match self.kind {
                SourceStep::Into => sites.find(|it| it.is_own) != Some(site),
                SourceStep::Over => sites.all(|it| it != site),
                _ => sites.all(|it| it.function != site.function),
            }
        };
        let mut addresses: Vec<_> = match self.kind {
            SourceStep::Into => own.filter(is_elsewhere).collect(),
            _ => {
                // A function may be split in two, and the step may begin in either.
                let head = level.returns_to.filter(|_| function != site.function);
                let within =
                    head.map(|(address, _)| address - 2).into_iter().chain([level.address]);
                let code = within.flat_map(|address| info.function_around(address));
                code.chain(info.rest_of(function)).filter(is_elsewhere).collect()
            }
        };
        addresses.extend([level.returns_to, last_return].into_iter().flatten().map(|it| it.0));
        // A reset leads to address 0.
        addresses.extend(self.starts.keys().chain(&[0]));
        addresses
    }

    /// If the step ends here, how many of the instruction's inlined functions are not entered yet.
    fn end(
        &mut self,
        info: &DebugInfo,
        levels: &[Level],
        sites: &[Site],
        pc: u32,
    ) -> Option<usize> {
        if interrupts(levels) > self.interrupts {
            return None;
        }
        self.interrupts = interrupts(levels);
        let find = |call: &Level| {
            let (function, returns_to) = call.call?;
            levels.iter().position(|level| {
                level.call.is_some_and(|(it, to)| {
                    to == returns_to && (it == function || info.continues(it, function))
                })
            })
        };
        let outermost_own = |below: usize| sites.iter().take(below).rposition(|site| site.is_own);
        let origin = self.calls.first().and_then(|call| Some((find(call)?, call.site?)));
        let origin = origin.filter(|_| !(self.has_left && self.kind == SourceStep::Out));
        self.has_left = origin.is_none();
        let index = match origin {
            None => {
                let caller = self.calls.iter().filter_map(find).next();
                let is_here = |index: &usize| sites.get(*index).is_some_and(|site| site.is_own);
                caller.filter(is_here).or_else(|| outermost_own(sites.len()))
            }
            Some(_) if self.kind == SourceStep::Out => None,
            Some((index, began)) => {
                let site = sites.get(index).filter(|site| site.is_own);
                let start = self.starts.get_mut(&pc).filter(|_| site.is_some());
                let is_again = start.is_some_and(|has_been| std::mem::replace(has_been, true));
                if is_again || site.is_some_and(|site| site.line != began.line) {
                    Some(index)
                } else {
                    outermost_own(index).filter(|_| self.kind == SourceStep::Into)
                }
            }
        };
        index.filter(|_| info.is_stop(pc))
    }
}
