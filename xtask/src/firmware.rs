//! Cross-compiles firmware/uno, and writes its HEX images or checks the committed ones.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use ihex::Record;
use object::read::elf::{ElfFile32, ProgramHeader};
use object::{LittleEndian, elf};

use crate::root;

/// The flash that the UNO's bootloader leaves.
const FLASH_LIMIT: usize = 32_256;
const RAM_SIZE: u32 = 2048;
/// More than the deepest stack that the board's tests measure.
const STACK_RESERVE: u32 = 192;
/// The linker tells RAM from flash by this offset.
const RAM_OFFSET: u32 = 0x80_0000;
const RECORD_SIZE: usize = 16;

const RUSTFLAGS: [&str; 3] = [
    "-Ctarget-cpu=atmega328p",
    // A table made of a `match` would be copied into RAM.
    "-Cjump-tables=no",
    // Lets each statement jump straight back into the interpreter's loop.
    "-Cllvm-args=-jump-threading-across-loop-headers",
];

/// For the last crate, in which the interpreter is instantiated.
/// LLVM's defaults suit processors with wide registers and costly branches.
const LLVM_FLAGS: [&str; 9] = [
    "-enable-ext-tsp-block-placement",
    // Keeps branches, which take two cycles at most, rather than computing both sides.
    "-phi-node-folding-threshold=0",
    "-two-entry-phi-node-folding-threshold=0",
    "-simplifycfg-hoist-common=false",
    "-simplifycfg-sink-common=false",
    // Keeps values out of registers until they are needed.
    "-disable-licm-promotion",
    "-disable-machine-licm",
    "-enable-load-pre=false",
    "-enable-pre=false",
];

/// Each image's name and cargo features.
const IMAGES: [(&str, &str); 2] = [("nanobasic", "avr"), ("nanobasic32", "avr,wide")];

#[derive(clap::Args)]
pub struct Options {
    /// Write no image, and fail if a committed one differs from a fresh build.
    #[arg(long)]
    check: bool,
    /// Write the images here instead of over the committed ones.
    #[arg(long, value_name = "DIRECTORY", conflicts_with = "check")]
    out: Option<PathBuf>,
    /// Write no image, and run clippy on the code as the AVR sees it.
    #[arg(long, conflicts_with_all = ["check", "out"])]
    lint: bool,
}

pub fn run(options: &Options) -> Result<()> {
    let toolchain = find_toolchain()?;
    if options.lint {
        return IMAGES.iter().try_for_each(|(name, features)| lint(&toolchain, name, features));
    }
    let directory = options.out.clone().unwrap_or_else(|| root().join("firmware/uno/images"));
    let mut stale = Vec::new();
    for (name, features) in IMAGES {
        let Sections { flash, static_ram } = read_elf(&build(&toolchain, name, features)?)?;
        println!("{name}: {} bytes of flash, {static_ram} of static RAM", flash.len());
        ensure!(flash.len() <= FLASH_LIMIT, "{name} does not fit in {FLASH_LIMIT} bytes of flash");
        ensure!(
            static_ram + STACK_RESERVE <= RAM_SIZE,
            "{name} leaves its stack less than {STACK_RESERVE} bytes of RAM; choose smaller sizes"
        );
        let (path, hex) = (directory.join(name).with_extension("hex"), to_hex(&flash)?);
        if fs::read_to_string(&path).is_ok_and(|old| old.lines().eq(hex.lines())) {
            continue;
        }
        if options.check {
            stale.push(name);
        } else {
            write_whole(&path, &hex).with_context(|| format!("can't write {}", path.display()))?;
        }
    }
    ensure!(stale.is_empty(), "stale images: {}; run `cargo xtask firmware`", stale.join(", "));
    Ok(())
}

/// The directory of a `rustc` and `cargo` that have the source of `core`.
fn find_toolchain() -> Result<PathBuf> {
    ensure!(
        Command::new("avr-gcc").arg("--version").output().is_ok(),
        "avr-gcc, which links the firmware, is missing; on Debian: apt-get install gcc-avr avr-libc"
    );
    crate::toolchain::with_source().context(
        "no Rust toolchain has the source of `core`; run `rustup component add rust-src`, \
         or on Debian: apt-get install rustc-web cargo-web rust-web-src",
    )
}

/// Where the AVR builds go, and their ELF files for a debugger.
fn target_directory() -> PathBuf {
    root().join("target/avr")
}

/// `program verb`, where `program` is the toolchain's cargo or one of its subcommands.
fn cargo(toolchain: &Path, program: &str, verb: &str, features: &str) -> Command {
    let mut cargo = Command::new(toolchain.join(program));
    // Settings meant for the host's build would change the bytes.
    for (variable, _) in env::vars_os() {
        let prefixes = ["CARGO_ENCODED_", "CARGO_INCREMENTAL", "CARGO_PROFILE_", "RUSTC_"];
        if prefixes.iter().any(|prefix| variable.to_string_lossy().starts_with(prefix)) {
            cargo.env_remove(variable);
        }
    }
    cargo
        .current_dir(root())
        .args([verb, "--quiet", "--package", "unosim-uno", "--features", features])
        .args(["--profile", "firmware", "--target", "avr-none", "-Zbuild-std=core"])
        .arg("--target-dir")
        .arg(target_directory())
        .env("CARGO", toolchain.join("cargo"))
        .env("RUSTC", toolchain.join("rustc"))
        .env("RUSTC_BOOTSTRAP", "1")
        // rustc logs a harmless retry with each run of an older avr-gcc.
        .env("RUSTC_LOG", "error")
        .env("RUSTFLAGS", RUSTFLAGS.join(" "));
    cargo
}

/// Builds one image, and gives the path of its ELF.
fn build(toolchain: &Path, name: &str, features: &str) -> Result<PathBuf> {
    let status = cargo(toolchain, "cargo", "rustc", features)
        .arg("--")
        .args(LLVM_FLAGS.map(|flag| format!("-Cllvm-args={flag}")))
        .status()
        .with_context(|| format!("can't run cargo in {}", toolchain.display()))?;
    ensure!(status.success(), "{name} did not build");
    let elf = target_directory().join(name).with_extension("elf");
    fs::copy(target_directory().join("avr-none/firmware/uno.elf"), &elf)?;
    Ok(elf)
}

fn lint(toolchain: &Path, name: &str, features: &str) -> Result<()> {
    let status = cargo(toolchain, "cargo-clippy", "clippy", features)
        .args(["--", "--deny", "warnings"])
        .status()
        .with_context(|| {
            format!(
                "no clippy in {}; on Debian: apt-get install rust-web-clippy",
                toolchain.display()
            )
        })?;
    ensure!(status.success(), "clippy found fault with {name}");
    Ok(())
}

struct Sections {
    flash: Vec<u8>,
    static_ram: u32,
}

fn read_elf(path: &Path) -> Result<Sections> {
    let bytes = fs::read(path)?;
    let mut sections = Sections { flash: Vec::new(), static_ram: 0 };
    let file = ElfFile32::<LittleEndian>::parse(bytes.as_slice())?;
    for segment in file.elf_program_headers() {
        if segment.p_type(LittleEndian) != elf::PT_LOAD {
            continue;
        }
        if segment.p_vaddr(LittleEndian) >= RAM_OFFSET {
            sections.static_ram += segment.p_memsz(LittleEndian);
        }
        let data = segment.data(LittleEndian, bytes.as_slice()).ok().context("a cut-off ELF")?;
        let follows = segment.p_paddr(LittleEndian) as usize == sections.flash.len();
        ensure!(follows || data.is_empty(), "{} leaves a gap in flash", path.display());
        sections.flash.extend(data);
    }
    Ok(sections)
}

fn to_hex(flash: &[u8]) -> Result<String> {
    let records: Vec<Record> = (flash.chunks(RECORD_SIZE).zip((0..).step_by(RECORD_SIZE)))
        .map(|(bytes, offset)| Record::Data { offset, value: bytes.to_vec() })
        .chain([Record::EndOfFile])
        .collect();
    Ok(ihex::create_object_file_representation(&records)?)
}

fn write_whole(path: &Path, text: &str) -> std::io::Result<()> {
    path.parent().map(fs::create_dir_all).transpose()?;
    let draft = path.with_extension("tmp");
    fs::write(&draft, text)?;
    fs::rename(draft, path)
}
