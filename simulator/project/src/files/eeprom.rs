//! EEPROM images, and keeping one in a file.

use std::path::{Path, PathBuf};

use unosim_hal::EEPROM_SIZE;

#[cfg(not(target_family = "wasm"))]
use super::lock::Lock;
use super::text::TextFile;
use super::{FileError, extension, hex, read_bytes, write_atomically};
use crate::disk;

/// Where avr-gcc puts the EEPROM in its single address space.
pub(crate) const LINKER_ADDRESS: u64 = 0x81_0000;

/// The contents of the EEPROM. The default is erased.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Eeprom(pub [u8; EEPROM_SIZE]);

impl Default for Eeprom {
    fn default() -> Self {
        Self([0xFF; EEPROM_SIZE])
    }
}

impl Eeprom {
    /// Reads 1,024 raw bytes, or Intel HEX if the name ends in `.eep` or `.hex`.
    pub fn read(path: &Path) -> Result<Self, FileError> {
        if !is_hex(path) {
            let bytes = read_bytes(path, 1)?;
            return bytes.try_into().map(Self).map_err(|bytes: Vec<u8>| {
                let size = bytes.len();
                FileError::new(path, format!("not an EEPROM image: it has {size} bytes, not 1024"))
            });
        }
        let mut eeprom = Self::default();
        let mut given = 0;
        for chunk in hex::parse(path, &TextFile::read(path)?.text)? {
            given += chunk.bytes.len();
            let start = chunk.address.checked_sub(LINKER_ADDRESS).unwrap_or(chunk.address);
            let target = usize::try_from(start)
                .ok()
                .and_then(|start| eeprom.0.get_mut(start..)?.get_mut(..chunk.bytes.len()));
            let Some(target) = target else {
                let cause = "not an EEPROM image: it has data past the EEPROM's 1024 bytes";
                return Err(FileError { line: Some(chunk.line), ..FileError::new(path, cause) });
            };
            target.copy_from_slice(&chunk.bytes);
        }
        // What we write is always whole, and must open again whatever a board has stored.
        if given != EEPROM_SIZE && eeprom.starts_with_vector_table() {
            return Err(FileError::new(path, "not an EEPROM image: it is a program for the flash"));
        }
        Ok(eeprom)
    }

    fn starts_with_vector_table(&self) -> bool {
        const JMP: [u8; 2] = [0x0C, 0x94];
        const VECTORS: usize = 26;
        self.0.chunks(4).take(VECTORS).all(|vector| vector.starts_with(&JMP))
    }

    /// Writes atomically, in the format that [`Eeprom::read`] expects of this name.
    pub fn write(&self, path: &Path) -> Result<(), FileError> {
        if !is_hex(path) {
            return write_atomically(path, &self.0);
        }
        let text = hex::format(&self.0).map_err(|error| FileError::new(path, error))?;
        write_atomically(path, text.as_bytes())
    }
}

fn is_hex(path: &Path) -> bool {
    matches!(extension(path).as_str(), "eep" | "hex")
}

/// A file that keeps one board's EEPROM, and that no other board can use meanwhile.
#[derive(Debug)]
pub struct EepromFile {
    path: PathBuf,
    saved: Eeprom,
    created: bool,
    /// In a browser, the page sees to it.
    #[cfg(not(target_family = "wasm"))]
    _lock: Lock,
}

impl EepromFile {
    /// Opens the file, or creates it erased. A file that is no EEPROM image is left alone.
    pub fn open(path: &Path) -> Result<Self, FileError> {
        #[cfg(not(target_family = "wasm"))]
        let lock = Lock::take(path)?;
        let created = !disk::exists(path);
        let saved = if created { Eeprom::default() } else { Eeprom::read(path)? };
        if created {
            saved.write(path)?;
        }
        Ok(Self {
            path: path.to_owned(),
            saved,
            created,
            #[cfg(not(target_family = "wasm"))]
            _lock: lock,
        })
    }

    /// What the file holds, or `None` if it is new and nothing has been stored in it.
    pub fn contents(&self) -> Option<&Eeprom> {
        (!self.created).then_some(&self.saved)
    }

    /// Writes the image, if it differs from what the file holds.
    pub fn store(&mut self, eeprom: &Eeprom) -> Result<(), FileError> {
        if *eeprom != self.saved {
            eeprom.write(&self.path)?;
            self.saved = eeprom.clone();
            self.created = false;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn an_image_survives_both_formats() {
        let folder = tempfile::tempdir().unwrap();
        let eeprom = Eeprom(std::array::from_fn(|address| (address * 7) as u8));
        for (name, first) in [("a.bin", 0), ("a.EEP", b':')] {
            let path = folder.path().join(name);
            eeprom.write(&path).unwrap();
            assert_eq!(fs::read(&path).unwrap()[0], first);
            assert_eq!(Eeprom::read(&path).unwrap(), eeprom);
        }
    }

    #[test]
    fn a_small_program_is_told_from_a_whole_image_that_holds_one() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.hex");
        let jumps = Eeprom(std::array::from_fn(|address| [0x0C, 0x94, 0x34, 0][address % 4]));
        fs::write(&path, hex::format(&jumps.0[..360]).unwrap()).unwrap();
        assert!(Eeprom::read(&path).unwrap_err().cause.contains("a program"));
        jumps.write(&path).unwrap();
        assert_eq!(Eeprom::read(&path).unwrap(), jumps);
    }

    #[test]
    fn a_file_serves_one_board_at_a_time_across_writes() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.bin");
        let mut first = EepromFile::open(&path).unwrap();
        first.store(&Eeprom([1; EEPROM_SIZE])).unwrap();
        assert!(EepromFile::open(&path).unwrap_err().cause.contains("in use"));
        drop(first);
        assert_eq!(EepromFile::open(&path).unwrap().contents(), Some(&Eeprom([1; EEPROM_SIZE])));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
