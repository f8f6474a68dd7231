//! The system's fonts, for characters that the window's own lack, such as Japanese.

use std::cell::OnceCell;
use std::ops::RangeInclusive;
use std::sync::{Mutex, OnceLock, PoisonError};

use egui::{FallbackRequest, FontData, FontInsert, FontProvider};
use fontdb::{Database, FaceInfo, ID, Style, Weight};
use skrifa::{FontRef, MetadataProvider};

/// Words in the names of the fonts that go best with ours, best first. Japanese and Chinese share
/// characters but not their shapes, and nanoBASIC's own programs are commented in Japanese.
const PREFERRED: [&str; 7] =
    ["Sans CJK JP", "Sans JP", "Yu Gothic", "Meiryo", "Hiragino Sans", "Gothic", "Sans"];

/// Reads no file until a character is missing.
#[derive(Default)]
pub struct SystemFonts(OnceLock<Mutex<Catalogue>>);

struct Catalogue {
    database: Database,
    /// Best first.
    faces: Vec<Face>,
}

struct Face {
    id: ID,
    /// Kept, since a board that prints noise asks for many characters that no font has.
    characters: OnceCell<Vec<RangeInclusive<u32>>>,
    data: OnceCell<Option<FontData>>,
}

impl FontProvider for SystemFonts {
    fn font_for(&self, request: &FallbackRequest<'_>) -> Option<FontInsert> {
        let catalogue = self.0.get_or_init(|| Mutex::new(Catalogue::load()));
        let catalogue = catalogue.lock().unwrap_or_else(PoisonError::into_inner);
        catalogue.find(request.cluster.chars().next()?)
    }
}

impl Catalogue {
    fn load() -> Self {
        let mut database = Database::new();
        database.load_system_fonts();
        let mut faces: Vec<_> = database.faces().collect();
        faces.sort_by_cached_key(|face| (rank(face), face.post_script_name.clone()));
        let unread = |face: &FaceInfo| Face {
            id: face.id,
            characters: OnceCell::new(),
            data: OnceCell::new(),
        };
        Self { faces: faces.into_iter().map(unread).collect(), database }
    }

    fn find(&self, character: char) -> Option<FontInsert> {
        let code = u32::from(character);
        let face = self.faces.iter().find(|face| {
            let read = || self.database.with_face_data(face.id, characters).unwrap_or_default();
            face.characters.get_or_init(read).iter().any(|range| range.contains(&code))
        })?;
        let copy = |bytes: &[u8], index| FontData { index, ..FontData::from_owned(bytes.to_vec()) };
        let data = face.data.get_or_init(|| self.database.with_face_data(face.id, copy)).clone()?;
        Some(FontInsert::new(&format!("system font {}", face.id), data, Vec::new()))
    }
}

/// Upright before slanted, regular before bold or thin, and then by name.
fn rank(face: &FaceInfo) -> (bool, u16, usize) {
    let is_named = |word| face.families.iter().any(|(family, _)| family.contains(word));
    let preference = PREFERRED.into_iter().position(is_named).unwrap_or(PREFERRED.len());
    (face.style != Style::Normal, face.weight.0.abs_diff(Weight::NORMAL.0), preference)
}

/// Nothing for a damaged font, or for one of bitmaps, which egui does not draw.
fn characters(bytes: &[u8], index: u32) -> Vec<RangeInclusive<u32>> {
    let font = FontRef::from_index(bytes, index).ok();
    let Some(font) = font.filter(|font| font.outline_glyphs().format().is_some()) else {
        return Vec::new();
    };
    let mut ranges: Vec<RangeInclusive<u32>> = Vec::new();
    for (code, _) in font.charmap().mappings() {
        match ranges.last_mut() {
            Some(last) if code.checked_sub(1) == Some(*last.end()) => *last = *last.start()..=code,
            _ => ranges.push(code..=code),
        }
    }
    ranges
}
