//! Builds the window for a browser: static files that work from any folder of any host.

mod serve;

use std::collections::BTreeMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;
use serde::Deserialize;

use crate::dist::notices;
use crate::root;

const TARGET: &str = "wasm32-unknown-unknown";

/// What a first visit may download.
const SIZE_LIMIT: usize = 6_000_000;

/// As much as the main thread has on Linux, so that what fits there fits here.
const STACK_SIZE: &str = "-Clink-arg=-zstack-size=8388608";

/// The files of gui/web that keep their addresses. The rest go in a folder that is named by their
/// contents, so that no cache can mix two versions.
const AT_THE_TOP: [&str; 2] = ["index.html", "service-worker.js"];
const PROGRAM: &str = "unosim.wasm.gz";

#[derive(clap::Args)]
pub struct Options {
    /// Then serve it on loopback, at this port; 0 takes a free one.
    #[arg(long, value_name = "PORT", num_args = 0..=1, default_missing_value = "8328")]
    serve: Option<u16>,
    /// Run clippy as it builds, which also refuses the calls that fail only in a browser.
    #[arg(long)]
    lint: bool,
}

/// The part of cargo's messages that tells of a compiled crate.
#[derive(Deserialize)]
struct Artifact {
    manifest_path: PathBuf,
    filenames: Vec<PathBuf>,
}

/// The part of cargo's messages that tells of an error or a warning.
#[derive(Deserialize)]
struct Complaint {
    message: Rendered,
}

#[derive(Deserialize)]
struct Rendered {
    rendered: String,
}

type Files = BTreeMap<String, Vec<u8>>;

pub fn run(options: &Options) -> Result<()> {
    let artifacts = compile(&find_toolchain()?, options.lint)?;
    let mut modules = artifacts.iter().flat_map(|artifact| &artifact.filenames);
    let module = modules.rfind(|path| path.extension() == Some("wasm".as_ref()));
    let (script, module) = bind(module.context("cargo built no module")?)?;
    let mut site = assemble(read_folder(&root().join("gui/web"))?, script, &module)?;

    let packed_size = |(name, bytes): (&String, &Vec<u8>)| match name.ends_with(PROGRAM) {
        true => Ok(bytes.len()),
        false => gzip(bytes).map(|packed| packed.len()),
    };
    let size = site.iter().map(packed_size).sum::<Result<usize>>()?;
    ensure!(size < SIZE_LIMIT, "the page takes {size} bytes gzipped; the limit is {SIZE_LIMIT}");
    let crates = artifacts.iter().filter_map(|artifact| artifact.manifest_path.parent());
    let notices = notices::gather(crates.filter(|folder| !folder.starts_with(root())))?;
    site.insert("THIRD-PARTY.txt".into(), notices.into());
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
        site.insert(licence.into(), fs::read(root().join(licence))?);
    }

    let out = root().join("target/web");
    write_folder(&site, &out).with_context(|| format!("can't write {}", out.display()))?;
    println!("{}: {:.2} MB gzipped", out.display(), size as f64 / 1e6);
    options.serve.map_or(Ok(()), |port| serve::run(&site, port))
}

/// The folder of the first `rustc` on the PATH that has a standard library for WebAssembly.
fn find_toolchain() -> Result<PathBuf> {
    for folder in env::split_paths(&env::var_os("PATH").unwrap_or_default()) {
        let mut rustc = Command::new(folder.join("rustc"));
        rustc.args(["--print", "target-libdir", "--target", TARGET]);
        let Ok(output) = rustc.output() else { continue };
        if Path::new(String::from_utf8_lossy(&output.stdout).trim()).is_dir() {
            return Ok(folder);
        }
    }
    bail!(
        "no Rust on the PATH can build for WebAssembly; run `rustup target add {TARGET}`, \
         or install conda-forge's `rust` and `rust-std-{TARGET}`"
    )
}

fn compile(toolchain: &Path, lints: bool) -> Result<Vec<Artifact>> {
    let mut cargo = Command::new(toolchain.join("cargo"));
    // A run of clippy by itself would have to read every dependency again.
    if lints {
        cargo.env("RUSTC_WORKSPACE_WRAPPER", toolchain.join("clippy-driver"));
        cargo.env("CLIPPY_CONF_DIR", root().join("xtask/src/web"));
    }
    let output = cargo
        .current_dir(root())
        .args(["rustc", "--locked", "--package", "unosim-gui", "--lib", "--crate-type", "cdylib"])
        // target/web is the page, so the profile of that name builds elsewhere.
        .args(["--profile", "web", "--target", TARGET, "--target-dir", "target/wasm"])
        .args(["--message-format=json", "--", STACK_SIZE])
        .env("RUSTC", toolchain.join("rustc"))
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("can't run cargo in {}", toolchain.display()))?;
    let messages = str::from_utf8(&output.stdout)?.lines();
    let complaints = messages.clone().filter_map(|it| serde_json::from_str::<Complaint>(it).ok());
    let complaints = complaints.inspect(|it| eprint!("{}", it.message.rendered)).count();
    ensure!(output.status.success(), "the window did not build for WebAssembly");
    ensure!(!lints || complaints == 0, "clippy found fault with the window for WebAssembly");
    Ok(messages.filter_map(|message| serde_json::from_str(message).ok()).collect())
}

/// The script through which the module reaches the browser, and the module that goes with it.
fn bind(module: &Path) -> Result<(Vec<u8>, Vec<u8>)> {
    let out = root().join("target/wasm/bound");
    let status = Command::new(env!("CARGO"))
        .current_dir(root())
        .args(["run", "--quiet", "--locked", "--package", "xtask", "--bin", "bindgen"])
        .args(["--features", "bindgen", "--"])
        .args([module, &out])
        .status()
        .context("can't run cargo")?;
    ensure!(status.success(), "wasm-bindgen failed");
    Ok((fs::read(out.join("unosim.js"))?, fs::read(out.join("unosim_bg.wasm"))?))
}

/// Lays the files out, and fills in the blanks of those at the top.
fn assemble(mut files: Files, script: Vec<u8>, module: &[u8]) -> Result<Files> {
    let packed = gzip(module)?;
    let (packed_size, unpacked_size) = (packed.len().to_string(), module.len().to_string());
    files.extend([("unosim.js".into(), script), (PROGRAM.into(), packed)]);
    let digest = BuildHasherDefault::<DefaultHasher>::default().hash_one(&files);
    let folder = format!("app-{:08x}", digest >> 32);

    let (top, inner): (Files, Files) =
        files.into_iter().partition(|(name, _)| AT_THE_TOP.contains(&name.as_str()));
    let names = Vec::from_iter(inner.keys().map(String::as_str)).join(" ");
    let blanks = [
        ("{{folder}}", &folder),
        ("{{files}}", &names),
        ("{{packed}}", &packed_size),
        ("{{unpacked}}", &unpacked_size),
    ];
    let mut site: Files =
        inner.into_iter().map(|(name, bytes)| (format!("{folder}/{name}"), bytes)).collect();
    for (name, bytes) in top {
        let fill = |text: String, (blank, value): &(&str, &String)| text.replace(blank, value);
        site.insert(name, blanks.iter().fold(String::from_utf8(bytes)?, fill).into());
    }
    Ok(site)
}

fn gzip(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::default());
    packer.write_all(bytes)?;
    Ok(packer.finish()?)
}

fn read_folder(folder: &Path) -> Result<Files> {
    let mut files = Files::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        files.insert(entry.file_name().to_string_lossy().into(), fs::read(entry.path())?);
    }
    files.retain(|name, _| !name.starts_with('.') && !name.contains(' '));
    Ok(files)
}

/// Replaces the folder once the new one is whole.
fn write_folder(files: &Files, folder: &Path) -> std::io::Result<()> {
    let draft = folder.with_extension("tmp");
    let remove = |folder: &Path| if folder.exists() { fs::remove_dir_all(folder) } else { Ok(()) };
    remove(&draft)?;
    for (name, bytes) in files {
        let path = draft.join(name);
        fs::create_dir_all(path.parent().unwrap_or(&draft))?;
        fs::write(path, bytes)?;
    }
    remove(folder)?;
    fs::rename(draft, folder)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn site(module: &[u8]) -> Files {
        assemble(read_folder(&root().join("gui/web")).unwrap(), Vec::new(), module).unwrap()
    }

    #[test]
    fn another_build_has_other_addresses_and_no_blank_is_left() {
        let (one, other) = (site(b"one"), site(b"other"));
        let shared = Vec::from_iter(one.keys().filter(|name| other.contains_key(*name)));
        assert_eq!(shared, AT_THE_TOP);
        for name in AT_THE_TOP {
            assert_ne!(one[name], other[name]);
            assert!(!String::from_utf8_lossy(&one[name]).contains("{{"), "{name}");
        }
    }
}
