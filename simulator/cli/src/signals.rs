//! Ending in good order when a signal says so: files complete, and the terminal restored.

use std::sync::atomic::{AtomicI32, Ordering};
use std::time::Duration;

/// A write to a pipe that nobody reads can block for ever.
const PATIENCE: Duration = Duration::from_secs(2);

static CAUGHT: AtomicI32 = AtomicI32::new(0);

/// Whether the process has been asked to end.
pub fn is_caught() -> bool {
    CAUGHT.load(Ordering::Relaxed) != 0
}

/// From now on a signal sets [`is_caught`], and kills only if [`die_if_caught`] doesn't follow.
pub fn catch() {
    system::catch();
}

/// Ends as the signal would have ended the process, so that a shell sees why.
pub fn die_if_caught() {
    if is_caught() {
        system::die(CAUGHT.load(Ordering::Relaxed));
    }
}

/// Runs on a thread of its own.
fn handle(signal: i32) {
    CAUGHT.store(signal, Ordering::Relaxed);
    std::thread::sleep(PATIENCE);
    let _ = crossterm::terminal::disable_raw_mode();
    die_if_caught();
}

#[cfg(unix)]
mod system {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    use signal_hook::iterator::Signals;

    pub fn catch() {
        if let Ok(mut signals) = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM]) {
            std::thread::spawn(move || signals.forever().next().map(super::handle));
        }
    }

    pub fn die(signal: i32) {
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }
}

/// Ctrl-C, Ctrl-Break and closing the console. After the last, Windows ends the process as soon as
/// the handler returns, so the usual crates, whose handlers return at once, would not do.
#[cfg(windows)]
mod system {
    use windows_sys::Win32::Foundation::{STATUS_CONTROL_C_EXIT, TRUE};
    use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;
    use windows_sys::core::BOOL;

    #[allow(unsafe_code, reason = "FFI")]
    pub fn catch() {
        extern "system" fn handler(_event: u32) -> BOOL {
            super::handle(STATUS_CONTROL_C_EXIT);
            TRUE
        }
        // SAFETY: the handler has the signature that Windows calls, and lasts as long as the process.
        unsafe { SetConsoleCtrlHandler(Some(handler), TRUE) };
    }

    pub fn die(status: i32) {
        std::process::exit(status);
    }
}
