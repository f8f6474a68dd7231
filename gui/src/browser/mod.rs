//! Putting the app in a web page. gui/web/page.js calls what is exported here.

mod widgets;

use std::cell::RefCell;
use std::collections::VecDeque;
use std::path::Path;
use std::time::Duration;

use egui::{Context, RawInput, Ui};
use unosim_board::BoardTime;
use unosim_board::live::Notice;
use unosim_project::disk::{self, Entry};
use wasm_bindgen::prelude::*;
use web_time::Instant;

use self::widgets::Widgets;
use crate::app::page::Arrival;
use crate::model::bundle::Bundle;
use crate::model::{host, page_files};
use crate::pointer::OneClickAFrame;
use crate::{App, Extras, Launch};

/// The board may run for as long as the rest of a frame takes, within these bounds. The longer is
/// what a key or a click may have to wait at full speed.
const SHORTEST_BUDGET: Duration = Duration::from_millis(10);
const LONGEST_BUDGET: Duration = Duration::from_millis(50);

/// Two frames of a usual screen.
const LATE: Duration = Duration::from_millis(33);

/// What the page's scripts and the frames share.
#[derive(Default)]
struct Shared {
    runner: Option<eframe::WebRunner>,
    ctx: Option<Context>,
    arrivals: VecDeque<Arrival>,
    /// Gives what the board has printed since the last call.
    listener: Option<Box<dyn Fn() -> Vec<u8>>>,
    remote: Option<unosim_board::live::Remote>,
}

thread_local! {
    static SHARED: RefCell<Shared> = RefCell::default();
}

fn context() -> Option<Context> {
    SHARED.with_borrow(|shared| shared.ctx.clone())
}

fn arrive(arrival: Arrival) {
    SHARED.with_borrow_mut(|shared| shared.arrivals.push_back(arrival));
    context().inspect(|ctx| ctx.request_repaint());
}

/// Shows the window in a canvas. The stored files must have been [restored](restore).
#[wasm_bindgen]
pub async fn start(
    canvas: web_sys::HtmlCanvasElement,
    keeps_eeprom: bool,
    resumes: bool,
) -> Result<(), JsValue> {
    let create: eframe::AppCreator = Box::new(move |context| {
        let ctx = &context.egui_ctx;
        App::prepare(ctx);
        ctx.add_plugin(Widgets::default());
        page_files::prepare()?;
        let launch = Launch { data_folder: Some(page_files::DATA.into()), ..Launch::default() };
        let extras = Extras { resumes, ..Extras::default() };
        let app = App::with_extras(ctx, launch, extras).map_err(|it| it.to_string())?;
        SHARED.with_borrow_mut(|shared| {
            (shared.ctx, shared.remote) = (Some(ctx.clone()), Some(app.remote().clone()));
        });
        let (pointer, polled_at) = (OneClickAFrame::default(), Instant::now());
        Ok(Box::new(Page { app, pointer, polled_at, keeps_eeprom, has_told_of_eeprom: false }))
    });
    let options = eframe::WebOptions::default();
    let runner = eframe::WebRunner::new();
    SHARED.with_borrow_mut(|shared| shared.runner = Some(runner.clone()));
    runner.start(canvas, options, create).await
}

/// Lets the board run while the next frame is late, as it is where frames are drawn in software.
#[wasm_bindgen(js_name = runBetweenFrames)]
pub fn run_between_frames() {
    let Some(runner) = SHARED.with_borrow(|shared| shared.runner.clone()) else { return };
    if let Some(page) = runner.app_mut::<Page>().filter(|page| page.polled_at.elapsed() > LATE) {
        page.app.run_board(SHORTEST_BUDGET);
    }
}

/// Sets a path as the browser's storage has it: a file's bytes, a folder, or nothing.
#[wasm_bindgen]
pub fn restore(path: &str, bytes: Option<Vec<u8>>, is_folder: bool) {
    let file = bytes.map(|bytes| Entry::File(bytes.into()));
    disk::restore(path.as_ref(), file.or(is_folder.then_some(Entry::Folder)));
    context().inspect(|ctx| ctx.request_repaint());
}

/// Takes files that were dropped or chosen together.
#[wasm_bindgen]
pub fn receive(names: Vec<String>, contents: Vec<web_sys::js_sys::Uint8Array>) {
    let file = |(name, bytes): (String, web_sys::js_sys::Uint8Array)| {
        Some((Path::new(&name).file_name()?.into(), bytes.to_vec()))
    };
    let files = names.into_iter().zip(contents).filter_map(file).collect();
    arrive(Arrival::Files(Bundle { files }));
}

/// Opens the project in a link's fragment.
#[wasm_bindgen(js_name = openLink)]
pub fn open_link(fragment: String) {
    arrive(Arrival::Link(fragment));
}

/// Shows an error.
#[wasm_bindgen]
pub fn report(title: String, text: String) {
    arrive(Arrival::Error { title, text });
}

/// What the board has printed since the last call. The first call starts the listening.
#[wasm_bindgen]
pub fn serial() -> Vec<u8> {
    let byte = |notice| if let Notice::Serial(byte) = notice { Some(byte) } else { None };
    if let Some(remote) =
        SHARED.with_borrow(|it| it.remote.clone().filter(|_| it.listener.is_none()))
    {
        let tap = remote.tap();
        let listener = Box::new(move || tap.try_iter().filter_map(byte).collect());
        SHARED.with_borrow_mut(|shared| shared.listener = Some(listener));
    }
    SHARED.with_borrow(|shared| shared.listener.as_ref().map(|take| take()).unwrap_or_default())
}

/// The board's time.
#[wasm_bindgen]
pub fn seconds() -> Option<f64> {
    let remote = SHARED.with_borrow(|shared| shared.remote.clone())?;
    remote.call(|session| session.board().now().seconds())
}

struct Page {
    app: App,
    pointer: OneClickAFrame,
    /// When the board last stopped for a frame.
    polled_at: Instant,
    /// False where another tab does.
    keeps_eeprom: bool,
    has_told_of_eeprom: bool,
}

impl Page {
    fn store_files(&mut self) {
        let mut changes = disk::take_changes();
        let is_others =
            |(path, _): &mut (_, _)| !self.keeps_eeprom && *path == page_files::eeprom();
        if changes.extract_if(.., is_others).count() > 0
            && !std::mem::replace(&mut self.has_told_of_eeprom, true)
        {
            let text = "Another tab has it open. Close that tab, and reload this one.";
            report("This tab's EEPROM will not be kept".into(), text.into());
        }
        for (path, entry) in &changes {
            let bytes =
                if let Some(Entry::File(bytes)) = entry { Some(bytes.to_vec()) } else { None };
            host::note_change(&path.to_string_lossy(), bytes, *entry == Some(Entry::Folder));
        }
        if !changes.is_empty() {
            host::store_changes();
        }
    }
}

impl eframe::App for Page {
    fn logic(&mut self, ctx: &Context, _: &mut eframe::Frame) {
        self.app.run_board(self.polled_at.elapsed().clamp(SHORTEST_BUDGET, LONGEST_BUDGET));
        self.polled_at = Instant::now();
        while let Some(arrival) = SHARED.with_borrow_mut(|shared| shared.arrivals.pop_front()) {
            self.app.take_in(arrival);
        }
        self.app.update(ctx);
        // A hidden tab draws nothing.
        self.store_files();
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.app.show(ui);
        self.store_files();
    }

    fn raw_input_hook(&mut self, ctx: &Context, input: &mut RawInput) {
        self.pointer.hold_back(ctx, input);
    }

    /// Of the theme and the layout, which a page that is closed has no time to store.
    fn auto_save_interval(&self) -> Duration {
        Duration::from_secs(2)
    }

    fn as_any_mut(&mut self) -> Option<&mut dyn std::any::Any> {
        Some(self)
    }

    fn clear_color(&self, visuals: &egui::Visuals) -> [f32; 4] {
        visuals.panel_fill.to_normalized_gamma_f32()
    }
}
