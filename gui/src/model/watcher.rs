//! Notices when open files change on disk. It polls on a thread, so the window can sleep; in a
//! browser, whose files are in memory, it looks in each frame.

use std::collections::{BTreeSet, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use unosim_project::disk;
use web_time::SystemTime;

const INTERVAL: Duration = Duration::from_millis(200);

/// A file's time and size, or `None` while it is missing.
type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = disk::metadata(path).ok()?;
    Some((metadata.modified?, metadata.len))
}

struct Watched {
    path: PathBuf,
    reported: Stamp,
    seen: Stamp,
}

impl Watched {
    /// A change counts once the file has stood still, so that a half-written one is not read.
    fn has_changed(&mut self, now: Stamp) -> bool {
        let is_settled = std::mem::replace(&mut self.seen, now) == now && now.is_some();
        is_settled && std::mem::replace(&mut self.reported, now) != now
    }
}

#[derive(Default)]
struct Files {
    watched: Vec<Watched>,
    changes: VecDeque<PathBuf>,
}

fn lock(files: &Mutex<Files>) -> MutexGuard<'_, Files> {
    files.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The disk is asked with the lock released, since a frame would wait for it.
fn look(files: &Mutex<Files>, ctx: &egui::Context) {
    let paths = Vec::from_iter(lock(files).watched.iter().map(|file| file.path.clone()));
    for path in paths {
        let (now, files) = (stamp(&path), &mut *lock(files));
        let Some(file) = files.watched.iter_mut().find(|file| file.path == path) else { continue };
        if file.has_changed(now) {
            files.changes.push_back(path);
            ctx.request_repaint();
        } else if cfg!(target_family = "wasm") && now.is_some() && now != file.reported {
            ctx.request_repaint_after(INTERVAL);
        }
    }
}

pub struct Watcher {
    files: Arc<Mutex<Files>>,
    ctx: egui::Context,
}

impl Watcher {
    pub fn spawn(ctx: egui::Context) -> Self {
        let watcher = Self { files: Arc::default(), ctx };
        #[cfg(not(target_family = "wasm"))]
        {
            let (files, ctx) = (Arc::downgrade(&watcher.files), watcher.ctx.clone());
            std::thread::spawn(move || {
                while files.upgrade().map(|files| look(&files, &ctx)).is_some() {
                    std::thread::sleep(INTERVAL);
                }
            });
        }
        watcher
    }

    /// Watches these files instead of the earlier ones. Those that are `kept` are compared with
    /// how they last were, and the rest with how they are now.
    pub fn watch<'a>(&self, paths: impl IntoIterator<Item = &'a PathBuf>, kept: bool) {
        let (mut paths, watched) = (BTreeSet::from_iter(paths), &mut lock(&self.files).watched);
        // A change that is not reported yet must not be forgotten.
        watched.retain(|file| kept && paths.remove(&file.path));
        let new =
            |path: &PathBuf| Watched { path: path.clone(), reported: stamp(path), seen: None };
        watched.extend(paths.into_iter().map(new));
    }

    pub fn next_change(&self) -> Option<PathBuf> {
        if cfg!(target_family = "wasm") {
            look(&self.files, &self.ctx);
        }
        lock(&self.files).changes.pop_front()
    }
}
