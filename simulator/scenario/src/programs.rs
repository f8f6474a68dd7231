//! Opening the programs that scenarios name, once for all that share one.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use unosim_board::{Firmware, Lang, LoadError, Program};

use crate::{StandIns, embedded};

/// Scenarios that share a program mostly lie side by side, so a few are enough.
const REMEMBERED: usize = 16;

/// What decides how a file is read.
#[derive(Clone, PartialEq)]
pub struct Request {
    pub path: PathBuf,
    pub lang: Option<Lang>,
    /// The scenario's folder and its `firmware`.
    pub firmware: Option<(PathBuf, String)>,
}

type Slot = Arc<Mutex<Option<Program>>>;

#[derive(Default)]
pub struct Programs {
    recent: Mutex<VecDeque<(Request, Slot)>>,
    /// An example's program. Neither it nor its diagram is on disk.
    embedded: Option<(&'static Path, &'static str)>,
    pub stand_ins: StandIns,
    /// The interpreter for all BASIC, whichever a scenario names.
    pub firmware: Option<Firmware>,
    /// Whether a screenshot that differs replaces its reference.
    pub updates_screenshots: bool,
}

impl Programs {
    pub fn on(firmware: Option<Firmware>) -> Self {
        Self { firmware, ..Self::default() }
    }

    pub fn embedding(path: &'static str, text: &'static str) -> Self {
        Self { embedded: Some((Path::new(path), text)), ..Self::default() }
    }

    pub fn with(self, stand_ins: StandIns) -> Self {
        Self { stand_ins, ..self }
    }

    /// The text of a diagram that is not to be read from the disk.
    pub fn diagram(&self, path: &Path) -> Option<&str> {
        self.stand_ins.diagram_for(path).or_else(|| self.embedded.and(embedded::file(path)))
    }

    pub fn open(&self, request: Request, firmware: Firmware) -> Result<Program, LoadError> {
        let Request { path, lang, .. } = &request;
        if let Some((_, text)) = self.embedded.filter(|(embedded, _)| embedded == path) {
            let lang = lang.or_else(|| Lang::of(path)).unwrap_or(Lang::Basic);
            return Program::from_source(&path.to_string_lossy(), text, lang, firmware);
        }
        // Holding the slot makes other threads wait for a sketch instead of compiling it too.
        let slot = self.slot(&request);
        let mut slot = lock(&slot);
        match &*slot {
            Some(program) => Ok(program.clone()),
            None => Ok(slot.insert(Program::open(path, *lang, firmware)?).clone()),
        }
    }

    fn slot(&self, request: &Request) -> Slot {
        let mut recent = lock(&self.recent);
        let known = recent.iter().position(|(known, _)| known == request);
        let entry = known.and_then(|index| recent.remove(index));
        let (request, slot) = entry.unwrap_or_else(|| (request.clone(), Slot::default()));
        recent.push_front((request, Arc::clone(&slot)));
        recent.truncate(REMEMBERED);
        slot
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
