//! Development tasks, run as `cargo xtask TASK`.

mod bench;
mod dist;
mod firmware;
mod toolchain;
mod web;

use std::path::Path;

use clap::Parser;

/// Development tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build the AVR firmware images.
    Firmware(firmware::Options),
    /// Measure speed and memory, beside other simulators.
    Bench(bench::Options),
    /// Build the release archive.
    Dist(dist::Options),
    /// Build the window for a browser, into target/web.
    Web(web::Options),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Firmware(options) => firmware::run(&options),
        Task::Bench(options) => bench::run(&options),
        Task::Dist(options) => dist::run(&options),
        Task::Web(options) => web::run(&options),
    }
}

/// The top of the repository.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the repository")
}
