//! A project in the fragment of a link: `1.`, and then zlib in base64url.
//!
//! What is packed is a series of fields, each ended by a NUL: the main file's path, the firmware's
//! name if it is not the usual one, and then for each file its path and its length, followed by
//! its bytes. Links are kept for ever, so another form needs another number.

use std::io::{self, Write};
use std::path::PathBuf;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use flate2::write::ZlibEncoder;
use flate2::{Compression, Decompress, FlushDecompress, Status};
use unosim_board::files::extension;
use unosim_scenario::suite::is_scenario_file;

use super::{Bundle, with_slashes};

const VERSION: &str = "1";
const WIDE: &str = "nanobasic32";

/// Every browser takes an address of this length.
const MOST_CHARACTERS: usize = 60_000;
const MOST_BYTES: usize = 1 << 20;
const MOST_FILES: usize = 200;
const LONGEST_PATH: usize = 255;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum LinkError {
    #[error("It is damaged, or was cut short on its way. Ask for it again, and copy all of it.")]
    Damaged,
    #[error("It was made by a later version of unosim.")]
    Later,
    #[error("It is too large: a link has room for {0}. A zip has room for more.")]
    TooLarge(String),
    #[error("A link can't hold a file named `{0}`.")]
    Name(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    pub bundle: Bundle,
    /// The one of its files that stands for the program.
    pub main: PathBuf,
    /// Whether BASIC runs on the 32-bit firmware.
    pub is_wide: bool,
}

impl Link {
    /// Refuses whatever [`Link::read`] would.
    pub fn fragment(&self) -> Result<String, LinkError> {
        let firmware = if self.is_wide { WIDE } else { "" };
        let mut plain = format!("{}\0{firmware}\0", with_slashes(&self.main)).into_bytes();
        for (path, bytes) in &self.bundle.files {
            plain.extend(format!("{}\0{}\0", with_slashes(path), bytes.len()).bytes());
            plain.extend(bytes);
        }
        let fragment = pack(&plain).map_err(|_| LinkError::Damaged)?;
        Self::read(&fragment).map(|_| fragment)
    }

    pub fn read(fragment: &str) -> Result<Self, LinkError> {
        let plain = unpack(fragment)?;
        let rest = &mut plain.as_slice();
        let main = path(field(rest)?)?;
        let is_wide = match field(rest)? {
            "" => false,
            WIDE => true,
            _ => return Err(LinkError::Later),
        };
        let mut bundle = Bundle::default();
        while !rest.is_empty() {
            let path = path(field(rest)?)?;
            let length: usize = field(rest)?.parse().map_err(|_| LinkError::Damaged)?;
            let bytes = rest.split_off(..length).ok_or(LinkError::Damaged)?;
            if bundle.files.insert(path, bytes.to_vec()).is_some() {
                return Err(LinkError::Damaged);
            } else if bundle.files.len() > MOST_FILES {
                return Err(LinkError::TooLarge(format!("{MOST_FILES} files")));
            }
        }
        // Opening a scenario or a zip would write files.
        let is_program = !is_scenario_file(&main) && extension(&main) != "zip";
        let has_main = is_program && bundle.files.contains_key(&main);
        has_main.then_some(Self { bundle, main, is_wide }).ok_or(LinkError::Damaged)
    }
}

fn pack(plain: &[u8]) -> io::Result<String> {
    let mut packer = ZlibEncoder::new(Vec::new(), Compression::best());
    packer.write_all(plain)?;
    Ok(format!("{VERSION}.{}", URL_SAFE_NO_PAD.encode(packer.finish()?)))
}

fn unpack(fragment: &str) -> Result<Vec<u8>, LinkError> {
    let (version, letters) = fragment.split_once('.').ok_or(LinkError::Damaged)?;
    if version != VERSION {
        let is_later = version.parse::<u8>().is_ok_and(|it| it > 1);
        return Err(if is_later { LinkError::Later } else { LinkError::Damaged });
    } else if fragment.len() > MOST_CHARACTERS {
        let length = fragment.len();
        let room = format!("{MOST_CHARACTERS} characters, and this takes {length}");
        return Err(LinkError::TooLarge(room));
    }
    // A link at the end of a sentence takes its punctuation along.
    let letters = letters.trim_end_matches(['.', ',', ')', '!', '?', ';', ':']);
    let packed = URL_SAFE_NO_PAD.decode(letters).map_err(|_| LinkError::Damaged)?;
    let (mut plain, mut unpacker) = (Vec::with_capacity(MOST_BYTES + 1), Decompress::new(true));
    match unpacker.decompress_vec(&packed, &mut plain, FlushDecompress::Finish) {
        _ if plain.len() > MOST_BYTES => {
            Err(LinkError::TooLarge(format!("{} MiB of files", MOST_BYTES >> 20)))
        }
        Ok(Status::StreamEnd) if unpacker.total_in() == packed.len() as u64 => Ok(plain),
        _ => Err(LinkError::Damaged),
    }
}

fn field<'a>(rest: &mut &'a [u8]) -> Result<&'a str, LinkError> {
    let end = rest.iter().position(|byte| *byte == 0).ok_or(LinkError::Damaged)?;
    let field = str::from_utf8(&rest[..end]).map_err(|_| LinkError::Damaged);
    *rest = &rest[end + 1..];
    field
}

/// A path that stays inside the project's folder, and is not hidden.
fn path(text: &str) -> Result<PathBuf, LinkError> {
    let is_odd = |letter: char| letter.is_control() || matches!(letter, '\\' | ':');
    let is_plain =
        |name: &str| !name.is_empty() && !name.starts_with('.') && !name.contains(is_odd);
    if text.len() <= LONGEST_PATH && text.split('/').all(is_plain) {
        return Ok(text.into());
    }
    Err(LinkError::Name(text.chars().take(60).flat_map(char::escape_debug).collect()))
}

#[cfg(test)]
mod tests {
    use super::super::tests::bundle;
    use super::*;

    fn lamp() -> Link {
        let files = [("lamp.bas", "? \"größe\"\n"), ("diagram.json", "{}"), ("src/none", "")];
        Link { bundle: bundle(&files), main: "lamp.bas".into(), is_wide: true }
    }

    fn read(plain: &[u8]) -> Result<Link, LinkError> {
        Link::read(&pack(plain).unwrap())
    }

    #[test]
    fn a_link_gives_back_what_went_in() {
        let fragment = lamp().fragment().unwrap();
        assert_eq!(Link::read(&fragment), Ok(lamp()));
        assert_eq!(Link::read(&format!("{fragment}).")), Ok(lamp()));
    }

    #[test]
    fn a_link_that_was_given_out_still_opens() {
        let bundle = bundle(&[("a.bas", "? 42\n")]);
        let link = Link { bundle, main: "a.bas".into(), is_wide: false };
        assert_eq!(Link::read("1.eNpL1EtKLGZgSARTpgz2CiZGXAA27wSP"), Ok(link));
    }

    #[test]
    fn no_cut_or_changed_letter_opens_as_another_project() {
        let fragment = lamp().fragment().unwrap();
        for at in 0..fragment.len() {
            assert_eq!(Link::read(&fragment[..at]), Err(LinkError::Damaged), "cut at {at}");
            for letter in ["A", "x", "7", "%", "é"] {
                let changed = [&fragment[..at], letter, &fragment[at + 1..]].concat();
                assert!(Link::read(&changed).ok().is_none_or(|it| it == lamp()), "{changed}");
            }
        }
    }

    #[test]
    fn what_is_too_large_is_neither_made_nor_opened() {
        let mut random = fastrand::Rng::with_seed(1);
        let noise = Vec::from_iter((0..50_000).map(|_| random.u8(..)));
        let many = (0..MOST_FILES).map(|number| (number.to_string().into(), Vec::new())).collect();
        let one = |bytes| vec![(PathBuf::from("large"), bytes)];
        for (files, room) in [
            (one(noise), "60000 characters"),
            (one(vec![0; 2 << 20]), "1 MiB"),
            (many, "200 files"),
        ] {
            let mut link = lamp();
            link.bundle.files.extend(files);
            let error = link.fragment().unwrap_err().to_string();
            assert!(error.contains("too large") && error.contains(room), "{error}");
        }
    }

    #[test]
    fn paths_stay_in_the_folder_and_lengths_in_the_link() {
        for name in ["../a.bas", "/a.bas", "a//b", "c:a", "a\\b", ".a", ""] {
            let plain = format!("a||a|0|{name}|0|").replace('|', "\0");
            assert!(matches!(read(plain.as_bytes()), Err(LinkError::Name(_))), "{name}");
        }
        for fields in ["a||a|9|short", "a||a|-1|", "a||b|0|", "a||a|0|a|0|", "a", "a.zip||a.zip|0|"]
        {
            assert_eq!(read(fields.replace('|', "\0").as_bytes()), Err(LinkError::Damaged));
        }
        assert_eq!(Link::read("2.anything"), Err(LinkError::Later));
    }
}
