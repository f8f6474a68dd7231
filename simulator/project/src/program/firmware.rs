//! The interpreter that a BASIC program is typed into.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use nanobasic::Width;
use nanobasic::inspect::Layout;

use super::Image;
use crate::disk;
use crate::files::FileError;

static NANOBASIC: LazyLock<Image> =
    LazyLock::new(|| embedded(include_str!("../../../../firmware/uno/images/nanobasic.hex")));
static NANOBASIC32: LazyLock<Image> =
    LazyLock::new(|| embedded(include_str!("../../../../firmware/uno/images/nanobasic32.hex")));

fn embedded(hex: &str) -> Image {
    Image::from_hex(Path::new("firmware"), hex).expect("the committed images are valid")
}

/// A build of nanoBASIC.
#[derive(Clone, Debug, Default)]
pub enum Firmware {
    /// Ours, with 16-bit integers.
    #[default]
    Nanobasic,
    /// Ours, with 32-bit integers.
    Nanobasic32,
    /// Any build, from a file.
    Image(Arc<Image>),
}

impl Firmware {
    /// Takes `nanobasic`, `nanobasic32`, or the path of an image relative to `folder`.
    pub fn open(name: &str, folder: &Path) -> Result<Self, FileError> {
        let path = folder.join(name);
        match name {
            "nanobasic" => Ok(Self::Nanobasic),
            "nanobasic32" => Ok(Self::Nanobasic32),
            _ if !disk::exists(&path) => Err(FileError::new(
                &path,
                "no such firmware; use nanobasic, nanobasic32 or the path of a HEX or ELF file",
            )),
            _ => Ok(Self::Image(Arc::new(Image::open(&path)?))),
        }
    }

    /// What goes into the chip's flash.
    pub fn image(&self) -> &Image {
        match self {
            Self::Nanobasic => &NANOBASIC,
            Self::Nanobasic32 => &NANOBASIC32,
            Self::Image(image) => image,
        }
    }

    /// The size of its integers. Another project's build gives that away only by its banner.
    pub fn width(&self) -> Width {
        const BANNER: &[u8] = b"UNO-32";
        match self {
            Self::Nanobasic => Width::Bits16,
            Self::Nanobasic32 => Width::Bits32,
            Self::Image(image) => match self.layout() {
                Some(layout) => layout.width(),
                None if image.flash().windows(BANNER.len()).any(|at| at == BANNER) => Width::Bits32,
                None => Width::Bits16,
            },
        }
    }

    /// Where it keeps its state, if it is a build of ours.
    #[doc(hidden)]
    pub fn layout(&self) -> Option<Layout> {
        self.image().basic_layout()
    }
}
