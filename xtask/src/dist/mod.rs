//! Builds the release archive for this machine's platform or another.

mod archive;
pub mod notices;
mod target;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use self::archive::Archive;
use self::target::Target;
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
    /// Build for this target, such as x86_64-pc-windows-gnu, instead of for this machine.
    #[arg(long)]
    target: Option<String>,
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
    let target = Target::named(options.target.as_deref())?;
    let artifacts = build(options, &target)?;
    let binary = artifacts.iter().find_map(|artifact| artifact.executable.as_ref());
    let binary = binary.context("cargo built no binary")?;

    let variant = if options.no_default_features { "-headless" } else { "" };
    let version = env!("CARGO_PKG_VERSION");
    let name = format!("unosim-{version}-{}-{}{variant}", target.arch, target.os);
    let (extension, binary_name) =
        if target.is_windows() { ("zip", "unosim.exe") } else { ("tar.gz", "unosim") };
    let out = options.out.clone().unwrap_or_else(|| root().join("target/dist"));
    fs::create_dir_all(&out).with_context(|| format!("can't make {}", out.display()))?;
    let (draft, path) = (out.join(format!("{name}.tmp")), out.join(format!("{name}.{extension}")));

    let mut archive = Archive::create(&draft, &name, target.is_windows())?;
    archive.add_binary(binary, binary_name)?;
    for path in CONTENTS {
        archive.add_tree(&root().join(path), path)?;
    }
    // The binary writes these itself.
    for (shell, file) in COMPLETIONS.into_iter().filter(|_| target.runs_here()) {
        let output = Command::new(binary).args(["completions", shell]).output()?;
        ensure!(output.status.success(), "`unosim completions {shell}` failed");
        archive.add_text(&output.stdout, &format!("completions/{file}"))?;
    }
    let crates = artifacts.iter().filter_map(|artifact| artifact.manifest_path.parent());
    let notices = notices::gather(crates.filter(|folder| !folder.starts_with(root())))?;
    archive.add_text(notices.as_bytes(), "THIRD-PARTY.txt")?;
    archive.finish()?;
    fs::rename(draft, &path)?;
    println!("{}", path.display());
    Ok(())
}

fn build(options: &Options, target: &Target) -> Result<Vec<Artifact>> {
    let output = target
        .cargo_build()?
        .current_dir(root())
        .args(["--locked", "--package", "unosim", "--profile", &options.profile])
        .args(options.no_default_features.then_some("--no-default-features"))
        .arg("--message-format=json-render-diagnostics")
        .stderr(Stdio::inherit())
        .output()
        .context("can't run cargo")?;
    ensure!(output.status.success(), "unosim did not build");
    let messages = str::from_utf8(&output.stdout)?.lines();
    Ok(messages.filter_map(|message| serde_json::from_str(message).ok()).collect())
}
