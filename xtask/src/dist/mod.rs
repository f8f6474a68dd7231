//! Builds the release archive for this machine's platform.

pub mod notices;

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;
use serde::Deserialize;

use crate::root;

/// What the archive takes from the repository, at the same paths so that the docs' links hold.
const CONTENTS: [&str; 6] =
    ["README.md", "LICENSE-APACHE", "LICENSE-MIT", "docs", "scenarios", "firmware/uno/images"];

/// Each shell, and the name under which it looks for its script.
const COMPLETIONS: [(&str, &str); 4] = [
    ("bash", "unosim.bash"),
    ("fish", "unosim.fish"),
    ("powershell", "_unosim.ps1"),
    ("zsh", "_unosim"),
];

#[derive(clap::Args)]
pub struct Options {
    /// Leave the window out.
    #[arg(long)]
    no_default_features: bool,
    /// The cargo profile to build with.
    #[arg(long, default_value = "release")]
    profile: String,
    /// Write the archive here instead of in target/dist.
    #[arg(long, value_name = "DIRECTORY")]
    out: Option<PathBuf>,
}

/// The part of cargo's messages that tells of a compiled crate.
#[derive(Deserialize)]
struct Artifact {
    manifest_path: PathBuf,
    executable: Option<PathBuf>,
}

pub fn run(options: &Options) -> Result<()> {
    let artifacts = build(options)?;
    let binary = artifacts.iter().find_map(|artifact| artifact.executable.as_ref());
    let binary = binary.context("cargo built no binary")?;

    let variant = if options.no_default_features { "-headless" } else { "" };
    let name = format!("unosim-{}-{ARCH}-{OS}{variant}", env!("CARGO_PKG_VERSION"));
    let out = options.out.clone().unwrap_or_else(|| root().join("target/dist"));
    fs::create_dir_all(&out).with_context(|| format!("can't make {}", out.display()))?;
    let (draft, path) = (out.join(format!("{name}.tmp")), out.join(format!("{name}.tar.gz")));

    let mut archive = Archive::create(&draft, &name)?;
    archive.add_tree(binary, format!("unosim{EXE_SUFFIX}").as_ref())?;
    for path in CONTENTS {
        archive.add_tree(&root().join(path), path.as_ref())?;
    }
    for (shell, file) in COMPLETIONS {
        let output = Command::new(binary).args(["completions", shell]).output()?;
        ensure!(output.status.success(), "`unosim completions {shell}` failed");
        archive.add_text(&output.stdout, &Path::new("completions").join(file))?;
    }
    let crates = artifacts.iter().filter_map(|artifact| artifact.manifest_path.parent());
    let notices = notices::gather(crates.filter(|folder| !folder.starts_with(root())))?;
    archive.add_text(notices.as_bytes(), "THIRD-PARTY.txt".as_ref())?;
    archive.tar.into_inner()?.finish()?;
    fs::rename(draft, &path)?;
    println!("{}", path.display());
    Ok(())
}

fn build(options: &Options) -> Result<Vec<Artifact>> {
    let output = Command::new(env!("CARGO"))
        .current_dir(root())
        .args(["build", "--locked", "--package", "unosim", "--profile", &options.profile])
        .args(options.no_default_features.then_some("--no-default-features"))
        .arg("--message-format=json-render-diagnostics")
        .stderr(Stdio::inherit())
        .output()
        .context("can't run cargo")?;
    ensure!(output.status.success(), "unosim did not build");
    let messages = str::from_utf8(&output.stdout)?.lines();
    Ok(messages.filter_map(|message| serde_json::from_str(message).ok()).collect())
}

/// A .tar.gz with one folder at its top, and no owners or times of this machine.
struct Archive {
    tar: tar::Builder<GzEncoder<File>>,
    top: PathBuf,
}

impl Archive {
    fn create(path: &Path, top: &str) -> Result<Self> {
        let file = File::create(path).with_context(|| format!("can't write {}", path.display()))?;
        let mut tar = tar::Builder::new(GzEncoder::new(file, Compression::default()));
        tar.mode(tar::HeaderMode::Deterministic);
        Ok(Self { tar, top: top.into() })
    }

    fn add_tree(&mut self, source: &Path, name: &Path) -> Result<()> {
        let added = if source.is_dir() {
            self.tar.append_dir_all(self.top.join(name), source)
        } else {
            self.tar.append_path_with_name(source, self.top.join(name))
        };
        added.with_context(|| format!("can't pack {}", source.display()))
    }

    fn add_text(&mut self, text: &[u8], name: &Path) -> Result<()> {
        let mut header = tar::Header::new_gnu();
        header.set_mode(0o644);
        header.set_mtime(tar::DETERMINISTIC_TIMESTAMP);
        header.set_size(text.len() as u64);
        Ok(self.tar.append_data(&mut header, self.top.join(name), text)?)
    }
}
