//! The last release, built from git to be measured beside the present code.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::process::finish;
use super::{HEADLESS, build_in};
use crate::root;

const COMMIT: &str = "8ed7162";

pub fn build(scratch: &Path) -> Result<PathBuf> {
    let source = scratch.join(COMMIT);
    if !source.exists() {
        let mut git = Command::new("git");
        let archive = finish(git.current_dir(root()).args(["archive", COMMIT]))
            .with_context(|| format!("this needs a clone that has the commit {COMMIT}"))?;
        let draft = source.with_extension("tmp");
        tar::Archive::new(archive.stdout.as_slice()).unpack(&draft)?;
        fs::rename(draft, &source)?;
    }
    build_in(&source, "unosim", HEADLESS)
}
