//! The window as a whole: it owns the model, lays the panels out, and does what they ask for.

mod actions;
mod breakpoints;
mod building;
mod files;
mod following;
mod help;
mod layout;
mod lessons;
#[cfg(target_family = "wasm")]
pub(crate) mod page;
mod panes;
mod resuming;
mod running;
mod saving;
mod start;
mod test_editing;
mod testing;
mod wiring;

use std::any::Any;
use std::path::PathBuf;

use egui::{Context, Ui, ViewportCommand};
use unosim_board::live::{End, Update};
use unosim_board::{Board, EngineKind, Firmware};
use web_time::Instant;

use self::breakpoints::Breakpoints;
use self::layout::Panels;
#[cfg(not(target_family = "wasm"))]
pub(crate) use self::layout::SMALLEST_SIZE;
use self::lessons::Lessons;
use self::testing::Recording;
use self::wiring::Wired;
use crate::model::Simulation;
use crate::model::buffer::BufferId;
use crate::model::document::Document;
use crate::model::drafts::Drafts;
use crate::model::loader::Loader;
use crate::model::recent::Recent;
use crate::model::test::{Playback, Test};
use crate::model::test_drafts::TestDrafts;
use crate::model::watcher::Watcher;
use crate::panels::file_dialog::FileDialog;
use crate::panels::help::HelpPanel;
use crate::{Error, look};

/// The window's contents, on any egui context. [`open`](crate::open) puts them on the desktop.
pub struct App {
    ctx: Context,
    /// Outside tools, which must go before the board does.
    attached: Option<Box<dyn Any>>,
    simulation: Simulation,
    loader: Loader,
    document: Document,
    wired: Wired,
    recent: Recent,
    /// The program, its file and its draft, as `recent` last heard of them.
    noted: Option<(BufferId, [Option<PathBuf>; 2])>,
    drafts: Drafts,
    /// When the document's edits are next written to its draft.
    draft_due: Option<Instant>,
    watcher: Watcher,
    /// The user's choices. An engine that can't run a program gives way to one that can.
    engine: Option<EngineKind>,
    firmware: Firmware,
    firmware_file: Option<PathBuf>,
    /// What the board was last told.
    breakpoints: Breakpoints,
    test: Option<Test>,
    test_drafts: TestDrafts,
    playback: Option<Playback>,
    lessons: Lessons,
    help: HelpPanel,
    recording: Recording,
    data_folder: PathBuf,
    /// Whether the board is a scenario's, with an EEPROM of its own.
    runs_scenario: bool,
    panels: Panels,
    dialog: Option<FileDialog>,
    title: String,
    is_time_up: bool,
    /// Whether the user has been told that closing would lose work.
    was_warned: bool,
}

impl App {
    /// Gives a context the window's fonts and themes, before its first pass.
    pub fn prepare(ctx: &Context) {
        look::install(ctx);
    }

    /// Takes in the news of the board and of files. It goes on while the window is hidden.
    pub fn update(&mut self, ctx: &Context) {
        self.finish_jobs();
        let (mut was_reset, now) = (false, self.simulation.state.now);
        self.simulation.pump(ctx, |update| {
            self.panels.follow(update);
            self.wired.follow(update);
            self.recording.follow(update, now);
            was_reset |= running::is_reset_by_hand(update);
            self.is_time_up |= matches!(update, Update::Ended(End::Time | End::Program));
        });
        if self.is_time_up && !self.was_warned {
            ctx.send_viewport_cmd(ViewportCommand::Close);
        }
        if was_reset {
            self.explain_reset();
        }
        self.follow_program();
        self.follow_lesson();
        self.keep_test_draft();
        self.follow_recording();
        self.follow_files();
        self.follow_circuit();
        self.keep_draft();
        self.note_what_is_open();
    }

    /// Draws one frame.
    pub fn show(&mut self, ui: &mut Ui) {
        let mut actions = self.shortcuts();
        self.lay_out(ui, &mut actions);
        self.show_help();
        self.show_dialog();
        for action in actions {
            self.perform(action);
            ui.ctx().request_repaint();
        }
        self.follow_breakpoints();
        self.follow_circuit();
        self.keep_draft();
        self.update_title();
    }

    /// Keeps unsaved work, stops the board, and waits until its files are complete.
    pub fn finish(mut self) -> Result<Board, Error> {
        let kept = self.drafts.keep(&self.document).and(self.test_drafts.write());
        self.note_what_is_open();
        drop(self.attached);
        let board = self.simulation.finish()?;
        Ok(kept.map(|()| board)?)
    }

    /// The interpreter that the open program is typed into.
    fn firmware(&self) -> &Firmware {
        self.document.firmware.as_ref().unwrap_or(&self.firmware)
    }

    fn update_title(&mut self) {
        let mark = if self.document.is_edited() { "*" } else { "" };
        let title = format!("{mark}{} - unosim", self.document.main.name);
        if title != self.title {
            #[cfg(not(target_family = "wasm"))]
            self.ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            #[cfg(target_family = "wasm")]
            crate::model::host::set_title(&title);
            self.title = title;
        }
    }
}
