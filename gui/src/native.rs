//! Putting the app on the desktop.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use egui::{Context, RawInput, Ui, ViewportBuilder, ViewportCommand};
use unosim_board::Board;

use crate::app::SMALLEST_SIZE;
use crate::pointer::OneClickAFrame;
use crate::{App, Error, Extras, Launch, look};

const INTERRUPT_POLL: Duration = Duration::from_millis(100);

/// The height that a title bar and a taskbar take. A window that leaves less is maximized, or its
/// bottom would be hidden.
const DESKTOP_BARS: f32 = 72.0;

/// Shows the window until it is closed, and returns the board as it then stood.
pub fn open(launch: Launch) -> Result<Board, Error> {
    open_with_extras(launch, Extras::default())
}

/// [`open`], with the options that a [`Launch`] has no field for.
pub fn open_with_extras(launch: Launch, extras: Extras) -> Result<Board, Error> {
    find_display()?;
    let viewport = ViewportBuilder::default().with_app_id("unosim").with_title("unosim");
    let viewport = viewport.with_inner_size([1366.0, 768.0]).with_min_inner_size(SMALLEST_SIZE);
    let viewport = viewport.with_icon(look::window_icon());
    let options = eframe::NativeOptions { viewport, ..Default::default() };

    // The windowing library panics where one of the desktop's libraries is missing.
    let has_window = Arc::new(AtomicBool::new(false));
    let (report, may_report) = (panic::take_hook(), Arc::clone(&has_window));
    panic::set_hook(Box::new(move |info| {
        if may_report.load(Ordering::Relaxed) {
            report(info);
        }
    }));
    let mut outcome = None;
    let slot = &mut outcome;
    let create: eframe::AppCreator = Box::new(|context| {
        has_window.store(true, Ordering::Relaxed);
        let ctx = &context.egui_ctx;
        App::prepare(ctx);
        launch.is_interrupted.into_iter().for_each(|test| close_when(ctx.clone(), test));
        match App::with_extras(ctx, launch, extras) {
            Ok(app) => Ok(Box::new(Window {
                app: Some(app),
                outcome: slot,
                pointer: OneClickAFrame::default(),
                is_fitted: false,
            })),
            Err(error) => {
                *slot = Some(Err(error));
                Err("the board did not start".into())
            }
        }
    });
    let shown =
        panic::catch_unwind(AssertUnwindSafe(|| eframe::run_native("unosim", options, create)));
    let had_window = has_window.swap(true, Ordering::Relaxed);
    let cause = match shown {
        Err(panic) if had_window => panic::resume_unwind(panic),
        Err(panic) => panic.downcast_ref::<String>().cloned().unwrap_or_default(),
        Ok(result) => result.err().map(|error| error.to_string()).unwrap_or_default(),
    };
    outcome.unwrap_or_else(|| {
        Err(Error::NoDisplay(format!("no window can be opened ({})", gist(&cause))))
    })
}

/// Whether there is a display to try. On Windows and macOS there always is.
pub fn find_display() -> Result<(), Error> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
    {
        return Err(Error::NoDisplay("there is no display".into()));
    }
    Ok(())
}

/// The last clause of an error's first line: those before it name the library's own source files.
fn gist(cause: &str) -> &str {
    cause.lines().next().and_then(|line| line.rsplit(": ").next()).unwrap_or("cause unknown")
}

fn close_when(ctx: Context, is_due: fn() -> bool) {
    std::thread::spawn(move || {
        while !is_due() {
            std::thread::sleep(INTERRUPT_POLL);
        }
        ctx.send_viewport_cmd(ViewportCommand::Close);
    });
}

struct Window<'a> {
    app: Option<App>,
    outcome: &'a mut Option<Result<Board, Error>>,
    pointer: OneClickAFrame,
    /// Whether its size has been held against the screen's.
    is_fitted: bool,
}

impl eframe::App for Window<'_> {
    fn logic(&mut self, ctx: &Context, _: &mut eframe::Frame) {
        self.app.iter_mut().for_each(|app| app.update(ctx));
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        let screen = ui.ctx().input(|input| input.viewport().monitor_size);
        if let Some(screen) = screen.filter(|_| !self.is_fitted) {
            self.is_fitted = true;
            if ui.ctx().viewport_rect().height() + DESKTOP_BARS > screen.y {
                ui.ctx().send_viewport_cmd(ViewportCommand::Maximized(true));
            }
        }
        self.app.iter_mut().for_each(|app| app.show(ui));
    }

    fn raw_input_hook(&mut self, ctx: &Context, input: &mut RawInput) {
        self.pointer.hold_back(ctx, input);
    }

    fn clear_color(&self, visuals: &egui::Visuals) -> [f32; 4] {
        visuals.panel_fill.to_normalized_gamma_f32()
    }
}

/// Also reached when the display goes away, so that files are completed then too.
impl Drop for Window<'_> {
    fn drop(&mut self) {
        *self.outcome = self.app.take().map(App::finish);
    }
}
