//! The platform that an archive is for, and a cargo that can build for it.

use std::process::Command;

use anyhow::{Context, Result};

use crate::{root, toolchain};

pub struct Target {
    /// `None` is this machine's own.
    foreign: Option<String>,
    pub arch: String,
    pub os: String,
}

impl Target {
    pub fn named(name: Option<&str>) -> Result<Self> {
        let host = toolchain::host().context("can't run rustc")?;
        let name = name.unwrap_or(&host);
        let settings =
            toolchain::print("rustc", &["cfg", "--target", name]).with_context(|| {
                format!("`{name}` is not a target; `rustc --print target-list` names them")
            })?;
        let setting = |key: &str| {
            let value = settings.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix('='));
            Some(value?.trim_matches('"').to_owned())
        };
        let (arch, os) =
            setting("target_arch").zip(setting("target_os")).context("rustc names no system")?;
        Ok(Self { foreign: (name != host).then(|| name.into()), arch, os })
    }

    pub fn is_windows(&self) -> bool {
        self.os == "windows"
    }

    pub fn runs_here(&self) -> bool {
        self.foreign.is_none()
    }

    /// `cargo build`. Without the target's standard library, that is built from its source too.
    pub fn cargo_build(&self) -> Result<Command> {
        let mut cargo = Command::new(env!("CARGO"));
        let Some(name) = &self.foreign else {
            cargo.arg("build");
            return Ok(cargo);
        };
        if toolchain::has_library(name) {
            cargo.args(["build", "--target", name]);
            return Ok(cargo);
        }
        let tools = toolchain::with_source().with_context(|| {
            format!(
                "no Rust toolchain can build for {name}; run `rustup target add {name}`, or on \
                 Debian: apt-get install rustc-web cargo-web rust-web-src"
            )
        })?;
        let mut cargo = Command::new(tools.join("cargo"));
        cargo
            .args(["build", "--target", name, "-Zbuild-std", "--target-dir"])
            .arg(root().join("target/cross"))
            .env("RUSTC", tools.join("rustc"))
            .env("RUSTC_BOOTSTRAP", "1");
        Ok(cargo)
    }
}
