//! The files that follow a live board: its waveforms and its EEPROM.

use std::path::Path;
use std::time::Duration;

use atmega328p::Cycles;
use web_time::Instant;

use crate::files::FileError;
use crate::files::eeprom::EepromFile;
use crate::files::vcd::VcdFile;
use crate::{Board, Event};

/// A burst of EEPROM writes reaches the disk this often, so that it doesn't slow the board.
const STORE_INTERVAL: Duration = Duration::from_millis(50);

pub(super) struct Recorder {
    vcd: Option<VcdFile>,
    eeprom: Option<EepromFile>,
    eeprom_changed: bool,
    stored_at: Option<Instant>,
}

impl Recorder {
    pub fn new(
        board: &Board,
        vcd: Option<&Path>,
        eeprom: Option<EepromFile>,
    ) -> Result<Self, FileError> {
        let vcd = vcd.map(|path| VcdFile::of_board(path, board));
        Ok(Self { vcd: vcd.transpose()?, eeprom, eeprom_changed: true, stored_at: None })
    }

    pub fn wants_edges(&self) -> bool {
        self.vcd.is_some()
    }

    /// Takes in what is no event. Call it before recording the board's new events.
    pub fn follow(&mut self, board: &Board) -> Result<(), FileError> {
        self.vcd.as_mut().map_or(Ok(()), |vcd| vcd.follow(board)).inspect_err(|_| self.vcd = None)
    }

    pub fn record(&mut self, at: Cycles, event: &Event) -> Result<(), FileError> {
        match (event, &mut self.vcd) {
            (Event::EepromWritten { .. }, _) => self.eeprom_may_have_changed(),
            (&Event::Edge { pin, level }, Some(vcd)) => {
                // Dropping a draft that can't be written leaves any older file as it was.
                vcd.edge(at, pin, level).inspect_err(|_| self.vcd = None)?;
            }
            _ => {}
        }
        Ok(())
    }

    pub fn eeprom_may_have_changed(&mut self) {
        self.eeprom_changed = true;
    }

    /// Writes a changed EEPROM: at once if `urgently`, else when it is due.
    pub fn store(&mut self, board: &Board, urgently: bool) -> Result<(), FileError> {
        let Some(file) = self.eeprom.as_mut().filter(|_| self.eeprom_changed) else {
            return Ok(());
        };
        if urgently || self.stored_at.is_none_or(|at| at.elapsed() >= STORE_INTERVAL) {
            self.eeprom_changed = false;
            file.store(&board.eeprom())?;
            self.stored_at = Some(Instant::now());
        }
        Ok(())
    }

    pub fn swap_eeprom_file(&mut self, next: Option<EepromFile>) -> Option<EepromFile> {
        self.eeprom_changed = true;
        std::mem::replace(&mut self.eeprom, next)
    }

    /// Completes the waveforms, since the board's clock is about to jump or to stop.
    pub fn close_vcd(&mut self, board: &Board) -> Result<(), FileError> {
        self.follow(board)?;
        self.vcd.take().map_or(Ok(()), |vcd| vcd.finish(board.now()))
    }
}
