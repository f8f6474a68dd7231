//! A compiled program for the ATmega328P.

use std::fmt;
use std::io::Read;
use std::ops::Range;
use std::path::Path;
use std::sync::{Mutex, OnceLock, PoisonError};

use atmega328p::{Chip, ResetCause};
use nanobasic::inspect::Layout;

use super::elf;
use crate::debug::{DebugInfo, NOT_AN_ELF, OwnFile, Symbols};
use crate::disk;
use crate::files::eeprom::{Eeprom, LINKER_ADDRESS};
use crate::files::text::TextFile;
use crate::files::{FileError, hex, read_bytes};

const FLASH_SIZE: usize = 32 * 1024;

/// Fuses, lock bits and signature follow the EEPROM in the linker's address space.
const FUSE_ADDRESSES: Range<u64> = 0x82_0000..0x86_0000;

/// Where simavr has its `.mmcu` section linked, which only tells that simulator about the chip.
const SIMAVR_ADDRESSES: Range<u64> = 0x91_0000..0x92_0000;

/// An ELF carries debugging data, so it may be far larger than the flash.
const ELF_LIMIT_MIB: u64 = 64;

/// The contents of a HEX or ELF file.
#[derive(Default)]
pub struct Image {
    flash: Vec<u8>,
    eeprom: Option<Eeprom>,
    pub(super) functions: Vec<(Range<u32>, String)>,
    /// Where avr-libc's `exit` comes to rest.
    pub(super) exit: Option<Range<u32>>,
    pub(crate) symbols: Symbols,
    /// Its debug information is read only once it is asked for.
    pub(super) elf: Option<Box<[u8]>>,
    /// The user's files, if it was built from a sketch.
    pub(crate) own_files: Vec<OwnFile>,
    debug_info: OnceLock<Result<DebugInfo, String>>,
    layout: OnceLock<Option<Layout>>,
    /// A chip with the flash decoded, which every board on this image starts from.
    prepared: OnceLock<Mutex<Chip>>,
}

impl Image {
    /// Reads a HEX or an ELF, told apart by content.
    pub fn open(path: &Path) -> Result<Self, FileError> {
        let bytes = read_bytes(path, ELF_LIMIT_MIB)?;
        if bytes.starts_with(b"\x7FELF") || crate::files::extension(path) == "elf" {
            elf::parse(&bytes)
                .and_then(Self::with_code)
                .map_err(|cause| FileError::new(path, cause))
        } else {
            Self::from_hex(path, &TextFile::read(path)?.text)
        }
    }

    /// Takes the bytes of the flash, from address 0.
    pub fn from_flash(bytes: &[u8]) -> Result<Self, String> {
        let mut image = Self::default();
        image.place(0, bytes)?;
        image.with_code()
    }

    pub(super) fn from_hex(path: &Path, text: &str) -> Result<Self, FileError> {
        let mut image = Self::default();
        for chunk in hex::parse(path, text)? {
            image.place(chunk.address, &chunk.bytes).map_err(|mut cause| {
                // Debian's build of Optiboot overruns the flash.
                if let Some(stem) = path.to_string_lossy().strip_suffix(".with_bootloader.hex") {
                    cause += &format!("; {stem}.hex is the same sketch without the bootloader");
                }
                FileError { line: Some(chunk.line), ..FileError::new(path, cause) }
            })?;
        }
        image.with_code().map_err(|cause| FileError::new(path, cause))
    }

    fn with_code(self) -> Result<Self, String> {
        if self.flash.is_empty() { Err("it holds no program".into()) } else { Ok(self) }
    }

    /// Puts bytes at an address of the linker's address space.
    pub(super) fn place(&mut self, address: u64, bytes: &[u8]) -> Result<(), String> {
        let end = address.saturating_add(bytes.len() as u64);
        if bytes.is_empty()
            || FUSE_ADDRESSES.contains(&address)
            || SIMAVR_ADDRESSES.contains(&address)
        {
            // The fuses are an UNO's, which an upload can't change either.
        } else if end <= FLASH_SIZE as u64 {
            self.flash.resize(self.flash.len().max(end as usize), 0xFF);
            self.flash[address as usize..end as usize].copy_from_slice(bytes);
        } else if (LINKER_ADDRESS..FUSE_ADDRESSES.start).contains(&address) {
            let range = (address - LINKER_ADDRESS) as usize..(end - LINKER_ADDRESS) as usize;
            let target = self.eeprom.get_or_insert_default().0.get_mut(range);
            target
                .ok_or("its EEPROM data is too large for the ATmega328P's 1024 bytes")?
                .copy_from_slice(bytes);
        } else {
            return Err(format!(
                "it is too large: it has data up to address {:#x}, past the ATmega328P's 32 KB of flash",
                end - 1
            ));
        }
        Ok(())
    }

    /// The flash from address 0 to the last byte given, with `FF` in the gaps.
    pub fn flash(&self) -> &[u8] {
        &self.flash
    }

    /// The EEPROM contents that it brings, if any.
    pub fn eeprom(&self) -> Option<&Eeprom> {
        self.eeprom.as_ref()
    }

    /// The function around a byte address, for an ELF.
    pub fn function_at(&self, address: u32) -> Option<&str> {
        let around = self.functions.iter().filter(|(range, _)| range.contains(&address));
        around.min_by_key(|(range, _)| range.len()).map(|(_, name)| name.as_str())
    }

    /// Its debug information, or why it has none.
    pub fn debug_info(&self) -> Result<&DebugInfo, &str> {
        let elf = self.elf.as_deref().ok_or(NOT_AN_ELF)?;
        let read = || DebugInfo::read(elf, &self.flash, &self.symbols, &self.own_files);
        self.debug_info.get_or_init(read).as_ref().map_err(String::as_str)
    }

    /// Whether it was read from an ELF.
    #[doc(hidden)]
    pub fn is_elf(&self) -> bool {
        self.elf.is_some()
    }

    /// A symbol's byte address in flash, for an ELF.
    #[doc(hidden)]
    pub fn code_symbol(&self, name: &str) -> Option<u32> {
        self.symbols.in_flash(name)
    }

    /// A symbol's address in the data space, for an ELF.
    #[doc(hidden)]
    pub fn data_symbol(&self, name: &str) -> Option<u16> {
        self.symbols.in_ram(name)
    }

    /// Whether a halt at this address is avr-libc's `exit`.
    #[doc(hidden)]
    pub fn exits_at(&self, address: u32) -> bool {
        self.exit.as_ref().is_some_and(|exit| exit.contains(&address))
    }

    pub(crate) fn basic_layout(&self) -> Option<Layout> {
        *self.layout.get_or_init(|| Layout::find(&self.flash))
    }

    /// A chip that has just been powered on with this in its flash.
    #[doc(hidden)]
    pub fn chip(&self) -> Chip {
        let prepared = self.prepared.get_or_init(|| {
            let mut chip = Chip::new();
            chip.write_flash(0, &self.flash);
            chip.reset(ResetCause::PowerOn);
            chip.drain_events();
            Mutex::new(chip)
        });
        prepared.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

/// Whether a file is a HEX or an ELF. An ELF may have any name, such as `a.out`.
pub(crate) fn is_image(path: &Path) -> bool {
    let starts_as_elf = || {
        let mut start = [0; 4];
        let read = disk::open(path).and_then(|mut file| file.read_exact(&mut start));
        read.is_ok() && start == *b"\x7FELF"
    };
    matches!(crate::files::extension(path).as_str(), "hex" | "ihex" | "elf")
        || disk::is_file(path) && starts_as_elf()
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Image of {} bytes", self.flash.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load(text: &str) -> Result<Image, String> {
        Image::from_hex(Path::new("a.hex"), text).map_err(|error| error.to_string())
    }

    #[test]
    fn records_go_to_their_own_addresses_in_any_order() {
        let text =
            ":02000400aabb95\n\n:020000001122CB\n:02000004008179\n:0100010042BC\n:00000001FF";
        let image = load(text).unwrap();
        assert_eq!(image.flash(), [0x11, 0x22, 0xFF, 0xFF, 0xAA, 0xBB]);
        assert_eq!(image.eeprom().unwrap().0[..3], [0xFF, 0x42, 0xFF]);
    }

    #[test]
    fn damage_is_refused_with_its_line_and_cause() {
        let cases = [
            ("\n:020000001122CC\n:00000001FF", "a.hex:2: damaged HEX record"),
            (":020000001122CB\n", "no end-of-file record"),
            (":027FFF0011224D\n:00000001FF", "a.hex:1: it is too large"),
            (":00000001FF", "no program"),
            (":00000001FF\n:020000001122CB", "a.hex:2: a record follows"),
        ];
        for (text, expected) in cases {
            let error = load(text).unwrap_err();
            assert!(error.contains(expected), "{error}");
        }
    }
}
