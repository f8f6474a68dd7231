//! The projects that were open lately, and what to come back to.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use unosim_board::files::{read_bytes, write_atomically};
use unosim_project::disk;

const VERSION: u32 = 1;
const MOST_PROJECTS: usize = 10;

/// What the window had open.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Last {
    Project(PathBuf),
    /// By its file's name.
    Example(String),
    Draft(PathBuf),
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct List {
    version: u32,
    projects: Vec<PathBuf>,
    last: Option<Last>,
}

pub struct Recent {
    file: PathBuf,
    list: List,
}

impl Recent {
    pub fn open(data_folder: &Path) -> Self {
        let file = data_folder.join("recent.json");
        Self { list: read(&file), file }
    }

    /// Newest first.
    pub fn projects(&self) -> &[PathBuf] {
        &self.list.projects
    }

    pub fn last(&self) -> Option<&Last> {
        self.list.last.as_ref()
    }

    /// Notes the open project, and what a new window should open.
    pub fn note(&mut self, project: Option<PathBuf>, last: Option<Last>) {
        let project = project.filter(|path| path.to_str().is_some());
        let is_first = project.is_none() || project.as_ref() == self.list.projects.first();
        if is_first && last == self.list.last {
            return;
        }
        // Another window may have added to it.
        let mut projects = read(&self.file).projects;
        projects.retain(|it| Some(it) != project.as_ref());
        let projects = project.into_iter().chain(projects).take(MOST_PROJECTS).collect();
        self.list = List { version: VERSION, projects, last };
        // The list is a convenience, so a failure to write it is not worth a notice.
        if let (Ok(json), Some(folder)) = (serde_json::to_vec(&self.list), self.file.parent())
            && disk::create_dir_all(folder).is_ok()
        {
            let _ = write_atomically(&self.file, &json);
        }
    }
}

fn read(file: &Path) -> List {
    let list = read_bytes(file, 1).ok().and_then(|json| serde_json::from_slice(&json).ok());
    list.filter(|list: &List| list.version == VERSION).unwrap_or_default()
}
