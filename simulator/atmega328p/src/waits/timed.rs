//! Loops that read a timer's count, such as the Arduino core's `delay()`.
//!
//! One turn is recorded and [analysed](super::analysis) into a plan. From then on, it takes one real
//! turn to check that the plan still holds and to collect its inputs.

use std::sync::Arc;

use super::analysis::analyse;
use super::lanes::{Formula, Lanes, Slots, Turns, flag};
use super::terms::{FLAGS, Location};
use super::{COST_OF_A_STEPPED_CLOCK, Cost, LEAST_ROOM, LONG_REACH};
use crate::Chip;
use crate::cpu::PC_MASK;
use crate::cpu::op::{Op, Reg};
use crate::cycles::Clocks;
use crate::program::Program;

const MOST_PLANS: usize = 8;
/// How many places in a turn are tried as its start.
const MOST_HEADS: usize = 6;
/// After a turn that strays, a loop may take this long to get back on its path.
const DETOUR: Clocks = 64;
/// This bounds the arithmetic on a turn's time to 32 bits.
const MOST_TURNS: u64 = 1 << 16;
const COST_OF_AN_ANALYSED_STEP: Cost = 1000;
const COST_OF_AN_OPERATION: Cost = 10;

/// An instruction on a turn's path.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Step {
    pub op: Op,
    pc: u16,
    pub sp: u16,
    /// The first address that it loads or stores, if any.
    pub address: u16,
    /// The pointer that it uses and the value of that, if any.
    pointer: Option<(Reg, u16)>,
    /// When it starts, from the start of the turn.
    pub offset: Clocks,
    pub clocks: Clocks,
    /// Whether a replay must check its place before this step, or take an input.
    needs_a_look: bool,
}

struct Plan {
    steps: Vec<Step>,
    /// The clocks of a turn.
    length: Clocks,
    formula: Formula,
    carried: Vec<Location>,
    /// How many of the last turns must really be run.
    memory: u64,
}

#[derive(Default)]
pub(super) struct Plans {
    /// The most recently used first.
    known: Vec<Arc<Plan>>,
    /// Room to work in, which holds nothing between looks.
    slots: Option<Box<Slots>>,
    carried: Vec<u8>,
}

impl Plans {
    fn slots(&mut self) -> &mut Slots {
        self.slots.get_or_insert_with(|| Box::new([Lanes([0; _]); _]))
    }
}

impl Clone for Plans {
    fn clone(&self) -> Self {
        Self { known: self.known.clone(), ..Self::default() }
    }
}

impl Plan {
    /// For the turn that starts at `cycle[head]`.
    fn new(cycle: &[Step], head: usize) -> Option<Self> {
        let (mut steps, mut length) = ([&cycle[head..], &cycle[..head]].concat(), 0);
        for step in &mut steps {
            step.offset = length;
            length += step.clocks;
        }
        let analysis = analyse(&steps)?;
        let formula = Formula::new(&analysis.terms, &analysis.guards)?;
        // The first step is looked at in any case.
        let mut may_have_strayed = true;
        for step in &mut steps {
            step.needs_a_look = may_have_strayed || step.pointer.is_some();
            may_have_strayed = !step.op.touches_only_registers();
        }
        formula.inputs.iter().for_each(|input| steps[input.step].needs_a_look = true);
        let (carried, memory) = (analysis.carried, analysis.memory.into());
        Some(Self { steps, length, formula, carried, memory })
    }
}

/// The steps before which a loop is likely to hold nothing that it has read from a timer.
fn likely_heads(cycle: &[Step]) -> Vec<usize> {
    let is_likely = |&index: &usize| {
        let (before, step) = (&cycle[(index + cycle.len() - 1) % cycle.len()], &cycle[index]);
        let has_jumped_back = step.pc <= before.pc && step.sp == before.sp;
        has_jumped_back || matches!(step.op, Op::Rcall(_) | Op::Call(_) | Op::Icall)
    };
    let mut heads: Vec<_> = (0..cycle.len()).filter(is_likely).collect();
    heads.sort_by_key(|&index| std::cmp::Reverse(cycle[index].sp));
    heads.truncate(MOST_HEADS - 1);
    // The recording began just after a read of the count.
    heads.push(cycle.len() - 1);
    heads
}

impl Chip {
    /// Call just after a read of a timer's count. Says whether the CPU is in a loop with a plan.
    pub(super) fn skip_timed(&mut self, reach: Clocks, program: &Program) -> bool {
        let is_here = |step: &Step| (step.pc, step.sp) == (self.core.pc, self.core.sp);
        let known = &mut self.waits.plans.known;
        let candidates: Vec<_> =
            known.iter().filter(|plan| plan.steps.iter().any(is_here)).cloned().collect();
        for plan in candidates {
            if self.skip_by_plan(&plan, program) {
                self.remember(plan);
                return true;
            }
        }
        let Some(plan) = self.make_plan((5 * reach).min(LONG_REACH), program) else { return false };
        let holds = self.skip_by_plan(&plan, program);
        self.remember(plan);
        holds
    }

    pub(super) fn skip_latest_plan(&mut self, program: &Program) -> bool {
        let latest = self.waits.plans.known.first().cloned();
        latest.is_some_and(|plan| self.skip_by_plan(&plan, program))
    }

    fn remember(&mut self, plan: Arc<Plan>) {
        let known = &mut self.waits.plans.known;
        known.retain(|other| other.steps != plan.steps);
        known.truncate(MOST_PLANS - 1);
        known.insert(0, plan);
    }

    fn make_plan(&mut self, reach: Clocks, program: &Program) -> Option<Arc<Plan>> {
        let cycle = self.record_cycle(reach, program)?;
        let cost = cycle.len() as Cost * COST_OF_AN_ANALYSED_STEP;
        likely_heads(&cycle).into_iter().find_map(|head| {
            // Even the longest turn gets a try, after a long enough time without one.
            if !self.waits.can_afford(cost.min(super::MOST_CREDIT / 2)) {
                return None;
            }
            self.waits.charge(cost);
            Plan::new(&cycle, head).map(Arc::new)
        })
    }

    /// Steps until the path so far is the same thing twice, and returns that once.
    fn record_cycle(&mut self, reach: Clocks, program: &Program) -> Option<Vec<Step>> {
        let (start, mut steps) = (self.core.clock, Vec::<Step>::new());
        while self.core.clock - start < reach {
            let (pc, sp, clock) = (self.core.pc, self.core.sp, self.core.clock);
            let (first, second) = steps.split_at(steps.len() / 2);
            if first.first().is_some_and(|step| step.pc == pc) && first == second {
                return Some(first.to_vec());
            }
            let op = program.ops[usize::from(pc & PC_MASK)];
            let pointer = op.pointer().map(|(pointer, _)| (pointer, self.core.pair(pointer)));
            let address = match op {
                Op::Lds(_, address) | Op::Sts(_, address) => address,
                Op::In(_, address) | Op::Out(_, address) => address.into(),
                Op::Push(_) => sp,
                Op::Pop(_) | Op::Ret => sp.wrapping_add(1),
                _ => op.pointer().map_or(0, |(at, by)| self.core.pair(at).wrapping_add_signed(by)),
            };
            if !self.step_watched(program) {
                return None;
            }
            let clocks = self.core.clock - clock;
            steps.push(Step {
                op,
                pc,
                sp,
                address,
                pointer,
                offset: 0,
                clocks,
                needs_a_look: false,
            });
        }
        None
    }

    /// Skips along the plan's path, again after each detour, up to the next event. Says whether the
    /// CPU was on that path at all.
    fn skip_by_plan(&mut self, plan: &Plan, program: &Program) -> bool {
        let mut has_held = false;
        // The first turn may have found its inputs not yet settled.
        while (0..2).any(|_| self.reach_head(plan, program) && self.replay(plan, program)) {
            has_held = true;
            let Some(rest) = self.skip_turns(plan) else { break };
            let is_worth_it = self.core.clock + rest + LEAST_ROOM < self.steady_limit();
            if !is_worth_it || !self.run_watched(rest, 0, program) {
                break;
            }
        }
        has_held
    }

    fn reach_head(&mut self, plan: &Plan, program: &Program) -> bool {
        let (head, end) = (&plan.steps[0], self.core.clock + 2 * plan.length + DETOUR);
        // Most of the way can be run at full speed.
        let is_here = |step: &&Step| step.pc == self.core.pc && step.sp == self.core.sp;
        if let Some(step) = plan.steps.iter().rfind(is_here).filter(|step| step.offset != 0) {
            self.run_watched(plan.length - step.offset, 0, program);
        }
        while (self.core.pc, self.core.sp) != (head.pc, head.sp) {
            if self.core.clock >= end || !self.step_watched(program) {
                return false;
            }
        }
        self.can_go_on_looking()
    }

    fn value_at(&self, location: Location) -> u8 {
        match location.checked_sub(FLAGS) {
            Some(bit) => flag(self.core.flags[usize::from(bit)]),
            None => self.core.data[usize::from(location)],
        }
    }

    /// Runs one turn, and collects the formula's inputs. Says whether it went as the plan says.
    #[inline(never)]
    fn replay(&mut self, plan: &Plan, program: &Program) -> bool {
        if self.core.clock + plan.length >= self.core.limit {
            return false;
        }
        self.start_watch();
        self.waits.charge(plan.length.cast_signed() * COST_OF_A_STEPPED_CLOCK);
        let mut carried = std::mem::take(&mut self.waits.plans.carried);
        carried.clear();
        carried.extend(plan.carried.iter().map(|&location| self.value_at(location)));
        let (start, mut inputs) = (self.core.clock, plan.formula.inputs.as_slice());
        let is_at = |chip: &Self, step: &Step, offset: Clocks| {
            let core = &chip.core;
            core.pc == step.pc && core.sp == step.sp && core.clock == start + offset
        };
        for (index, step) in plan.steps.iter().enumerate() {
            if step.needs_a_look {
                let is_on_path = is_at(self, step, step.offset)
                    && self.core.clock < self.core.limit
                    && step.pointer.is_none_or(|(pointer, value)| self.core.pair(pointer) == value);
                if !is_on_path {
                    return false;
                }
                while let [input, rest @ ..] = inputs
                    && input.step == index
                {
                    let value = self.value_at(input.location);
                    self.waits.plans.slots()[usize::from(input.slot)].0.fill(value);
                    inputs = rest;
                }
            }
            self.execute_marking(program, self.trace.has_marks);
        }
        let is_steady =
            (plan.carried.iter().zip(&carried)).all(|(&at, &old)| self.value_at(at) == old);
        self.waits.plans.carried = carried;
        is_steady && is_at(self, &plan.steps[0], plan.length) && self.can_go_on_looking()
    }

    /// Call after a replay. Returns the time to the end of the first turn that is not known to stay
    /// on the path, unless nothing could be skipped.
    fn skip_turns(&mut self, plan: &Plan) -> Option<Clocks> {
        let (now, ramps) = (self.core.clock, [0, 1, 2].map(|timer| self.ramp(timer)));
        let ends = plan.formula.timers().map(|timer| ramps[timer].end);
        let end = ends.fold(self.steady_limit(), Clocks::min);
        let most = (end.saturating_sub(now) / plan.length).min(MOST_TURNS);
        let slots = self.waits.plans.slots();
        let turns = plan
            .formula
            .turns_on_path(slots, &Turns { start: now, length: plan.length, most, ramps });
        self.waits.charge(plan.formula.work(turns + 1).cast_signed() * COST_OF_AN_OPERATION);
        let clocks = turns.checked_sub(plan.memory)? * plan.length;
        self.core.clock += clocks;
        self.waits.skipped.timed += clocks;
        Some((plan.memory + 1) * plan.length)
    }
}
