//! Finding a Rust that can build for another target.

use std::path::PathBuf;
use std::process::Command;

/// The directory of a `rustc` and `cargo` that have the standard library's source.
///
/// The system's comes first: it built the committed firmware, and another version gives other bytes.
pub fn with_source() -> Option<PathBuf> {
    let sysroots = ["/usr/bin/rustc", "rustc"].into_iter().filter_map(|it| print(it, &["sysroot"]));
    let has_source = |sysroot: &PathBuf| sysroot.join("lib/rustlib/src/rust/library/core").is_dir();
    sysroots.map(PathBuf::from).find(has_source).map(|sysroot| sysroot.join("bin"))
}

/// Whether the usual `rustc` has a target's standard library.
pub fn has_library(target: &str) -> bool {
    print("rustc", &["target-libdir", "--target", target])
        .is_some_and(|it| PathBuf::from(it).is_dir())
}

/// This machine's own target.
pub fn host() -> Option<String> {
    print("rustc", &["host-tuple"])
}

/// What `rustc --print` says.
pub fn print(rustc: &str, what: &[&str]) -> Option<String> {
    let output = Command::new(rustc).arg("--print").args(what).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
