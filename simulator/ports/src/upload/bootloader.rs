//! The part of the STK500 protocol (Atmel's AVR061) that Optiboot speaks.

use std::collections::BTreeMap;

use unosim_board::Eeprom;
use unosim_board::chip::FLASH_SIZE;

const SIGNATURE: [u8; 3] = [0x1E, 0x95, 0x0F];
const ERASED: u8 = 0xFF;
const LONGEST_PAGE: usize = 256;

pub(super) const END: u8 = 0x20;
pub(super) const IN_SYNC: u8 = 0x14;
pub(super) const OK: u8 = 0x10;
const FAILED: u8 = 0x11;
const NO_SYNC: u8 = 0x15;

pub(super) const GET_SYNC: u8 = 0x30;
pub(super) const GET_PARAMETER: u8 = 0x41;
const SET_PARAMETER: u8 = 0x40;
const SET_DEVICE: u8 = 0x42;
const SET_DEVICE_EXT: u8 = 0x45;
const LEAVE_PROGMODE: u8 = 0x51;
const CHIP_ERASE: u8 = 0x52;
const LOAD_ADDRESS: u8 = 0x55;
const UNIVERSAL: u8 = 0x56;
const PROG_PAGE: u8 = 0x64;
const READ_PAGE: u8 = 0x74;
const READ_SIGN: u8 = 0x75;

const SW_MAJOR: u8 = 0x81;
const SW_MINOR: u8 = 0x82;

/// `avrdude -c urclock` first reads just the last six bytes of flash, and gives up unless they
/// describe a bootloader. These say: four pages, no vector, `ret` in place of a jump to a routine
/// that writes pages, EEPROM access and chip erase, and version 7.7 of this layout.
const DESCRIPTION: [u8; 6] = [4, 0, 0x08, 0x95, 0x41, 0o77];

/// What a bootloader can read and write.
#[derive(Clone, Debug, Default)]
pub struct Memories {
    /// The flash from address 0; the rest is erased.
    pub flash: Vec<u8>,
    /// The EEPROM.
    pub eeprom: Eeprom,
}

/// What an uploader has changed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Upload {
    /// The whole flash up to its last programmed word, if any of it was written or erased.
    pub flash: Option<Vec<u8>>,
    /// The EEPROM bytes that were written, by address.
    pub eeprom: BTreeMap<u16, u8>,
}

/// Takes an uploader's bytes one at a time, and works on a copy of the memories.
#[derive(Clone, Debug)]
pub struct Bootloader {
    memories: Memories,
    command: Vec<u8>,
    address: usize,
    flash_changed: bool,
    eeprom_written: BTreeMap<u16, u8>,
}

impl Bootloader {
    /// A bootloader on a chip that holds these memories.
    pub fn new(mut memories: Memories) -> Self {
        memories.flash.resize(FLASH_SIZE, ERASED);
        Self {
            memories,
            command: Vec::new(),
            address: 0,
            flash_changed: false,
            eeprom_written: BTreeMap::new(),
        }
    }

    /// Takes a byte, and adds any answer to `answer`. The last command gives the upload.
    pub fn receive(&mut self, byte: u8, answer: &mut Vec<u8>) -> Option<Upload> {
        if self.command.len() < length(&self.command) {
            self.command.push(byte);
            return None;
        }
        let command = std::mem::take(&mut self.command);
        if byte != END {
            answer.push(NO_SYNC);
            return None;
        }
        answer.push(IN_SYNC);
        let outcome = self.handle(&command, answer);
        answer.push(if outcome.is_some() { OK } else { FAILED });
        (command == [LEAVE_PROGMODE]).then(|| self.upload())
    }

    fn handle(&mut self, command: &[u8], answer: &mut Vec<u8>) -> Option<()> {
        match *command {
            // An UNO comes with Optiboot 4.4, which answers 3 to all else.
            [GET_PARAMETER, SW_MAJOR | SW_MINOR] => answer.push(4),
            [GET_PARAMETER, _] => answer.push(3),
            [READ_SIGN] => answer.extend(SIGNATURE),
            [LOAD_ADDRESS, low, high] => {
                self.address = usize::from(u16::from_le_bytes([low, high])) * 2
            }
            [CHIP_ERASE] => self.erase(),
            [UNIVERSAL, first, second, high_or_address, _] => {
                answer.push(self.programming_instruction(first, second, high_or_address));
            }
            [READ_PAGE, 0, 6, b'F'] if self.address == FLASH_SIZE - DESCRIPTION.len() => {
                answer.extend(DESCRIPTION);
            }
            [READ_PAGE, high, low, memory] => {
                answer
                    .extend_from_slice(self.page(memory, u16::from_be_bytes([high, low]).into())?);
            }
            [PROG_PAGE, _, _, memory, ref bytes @ ..] => {
                self.page(memory, bytes.len())?.copy_from_slice(bytes);
                if memory == b'E' {
                    self.eeprom_written.extend((self.address as u16..).zip(bytes.iter().copied()));
                } else {
                    self.flash_changed = true;
                }
            }
            _ => {}
        }
        Some(())
    }

    /// The datasheet's serial programming instructions. Fuses and lock bits are an UNO's, for good.
    fn programming_instruction(&mut self, first: u8, second: u8, third: u8) -> u8 {
        match (first, second) {
            (0x50, 0x00) => 0xFF,
            (0x58, 0x08) => 0xDE,
            (0x50, 0x08) => 0xFD,
            (0x58, 0x00) => 0xCF,
            (0xA0, high) => {
                self.memories.eeprom.0[usize::from(u16::from_be_bytes([high & 3, third]))]
            }
            (0xAC, 0x80) => {
                self.erase();
                0
            }
            _ => 0,
        }
    }

    fn erase(&mut self) {
        self.memories.flash.fill(ERASED);
        self.flash_changed = true;
    }

    fn page(&mut self, memory: u8, length: usize) -> Option<&mut [u8]> {
        let memory = match memory {
            b'F' => &mut self.memories.flash[..],
            b'E' => &mut self.memories.eeprom.0[..],
            _ => return None,
        };
        memory.get_mut(self.address..self.address + length).filter(|_| length <= LONGEST_PAGE)
    }

    fn upload(&self) -> Upload {
        let flash = &self.memories.flash;
        let used = flash
            .iter()
            .rposition(|byte| *byte != ERASED)
            .map_or(0, |last| (last + 1).next_multiple_of(2));
        Upload {
            flash: self.flash_changed.then(|| flash[..used].to_vec()),
            eeprom: self.eeprom_written.clone(),
        }
    }
}

/// The length, without its end mark, of the command that starts so, as far as that can be told.
fn length(start: &[u8]) -> usize {
    match *start {
        [GET_PARAMETER, ..] => 2,
        [SET_PARAMETER | LOAD_ADDRESS, ..] => 3,
        [SET_DEVICE, ..] => 21,
        [SET_DEVICE_EXT, count, ..] => 1 + usize::from(count.max(1)),
        [SET_DEVICE_EXT] => 2,
        [UNIVERSAL, ..] => 5,
        [PROG_PAGE, high, low, ..] => 4 + usize::from(u16::from_be_bytes([high, low])),
        [PROG_PAGE | READ_PAGE, ..] => 4,
        _ => 1,
    }
}
