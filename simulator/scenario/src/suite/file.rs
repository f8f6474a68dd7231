//! Running one scenario file on each of its engines.

use unosim_board::files::FileError;
use unosim_board::{Cycles, EngineKind, block_on};

use super::find::Entry;
use super::probe::Probe;
use super::{Case, Coverage, Options, Results, Status};
use crate::{Scenario, ScenarioError, Verdict, hazards, play};

impl Case {
    fn unplayed(engine: Option<EngineKind>, status: Status) -> Self {
        Self { engine, status, time: Cycles::ZERO, warnings: Vec::new() }
    }
}

/// `shake` is the seed of a run that repeats the plain one as `realistic`.
pub(super) fn run_file(
    entry: &Entry,
    shake: Option<u64>,
    options: &Options,
    scenario: Result<Scenario, ScenarioError>,
) -> Results {
    let mut results = Results {
        path: entry.path.clone(),
        name: scenario.as_ref().ok().and_then(|scenario| scenario.name.clone()),
        warnings: Vec::new(),
        cases: Vec::new(),
        coverage: Coverage::default(),
    };
    match scenario {
        _ if !options.selects(&entry.path, results.name.as_deref()) => {}
        // The plain run has reported that already.
        Err(_) if shake.is_some() => {}
        Err(error) => results.cases.push(Case::unplayed(None, Status::Invalid(error))),
        Ok(mut scenario) => {
            results.warnings.clone_from(&scenario.warnings);
            let seed = shake.map(|seed| format!("realistic, seed {seed}"));
            results.name = results.name.take().into_iter().chain(seed).reduce(|a, b| a + "; " + &b);
            let stem =
                entry.stem.clone() + &shake.map(|seed| format!(".seed{seed}")).unwrap_or_default();
            let engines = if options.engines.is_empty() {
                scenario.engines()
            } else {
                options.engines.clone()
            };
            for engine in engines {
                if results.cases.iter().all(|case| case.engine != Some(engine)) {
                    let case = run_case(&scenario, engine, &stem, options, &mut results);
                    results
                        .cases
                        .push(case.unwrap_or_else(|status| Case::unplayed(Some(engine), status)));
                    // The first engine's pictures are the references, which the others must match.
                    scenario.updates_screenshots &=
                        !results.cases.iter().any(|it| matches!(it.status, Status::Passed));
                }
            }
        }
    }
    results
}

fn run_case(
    scenario: &Scenario,
    engine: EngineKind,
    stem: &str,
    options: &Options,
    results: &mut Results,
) -> Result<Case, Status> {
    if scenario.engines.as_ref().is_some_and(|listed| !listed.contains(&engine)) {
        return Err(Status::Ignored(format!("its `engines` does not list {engine}")));
    }
    scenario.program.runs_on(engine).map_err(|error| Status::Ignored(error.to_string()))?;
    if scenario.is_realistic && engine == EngineKind::Simavr {
        return Err(Status::Ignored(format!("{engine} can't be realistic")));
    }
    let board = scenario.board(engine).map_err(|error| {
        Status::Invalid(ScenarioError::of_program(
            error,
            &scenario.path,
            scenario.lines_above_source.unwrap_or(0),
        ))
    })?;
    let unwritten = |error: FileError| Status::Invalid(error.into());
    let stem = options.vcd_dir.as_ref().map(|folder| folder.join(format!("{stem}.{engine}")));
    let mut probe = Probe::new(board, stem, options).map_err(unwritten)?;
    let (outcome, warning) = block_on(play::play(scenario, &mut probe, &mut |_, _| {}));
    results.warnings.extend(warning.filter(|warning| !results.warnings.contains(warning)));
    let board = probe.finish().map_err(unwritten)?;
    if options.coverage {
        results.coverage.note(scenario, &board);
    }
    for (_, hazard) in board.hazards() {
        let problem = hazards::problem(hazard, scenario);
        if !results.warnings.contains(&problem) {
            results.warnings.push(problem);
        }
    }
    let status = match outcome.verdict {
        Verdict::Passed => Status::Passed,
        Verdict::Failed(failure) => Status::Failed(failure),
        Verdict::Cancelled => Status::Ignored("it was cancelled".into()),
    };
    Ok(Case { engine: Some(engine), status, time: outcome.time, warnings: outcome.warnings })
}
