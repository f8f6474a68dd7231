//! What a display shows, as text for a terminal and as a PNG file.

use std::collections::HashMap;
use std::io::Cursor;
use std::path::Path;

use unosim_circuit::{PartState, Pixels, Rgb};
use unosim_project::diagnostic::escape;
use unosim_project::files::{FileError, read_bytes, write_atomically};
use unosim_project::{Output, disk};

/// The widest picture, in characters.
const WIDTH: usize = 80;
/// A strip of up to this many LEDs also gets a list of their colours.
const LISTED_LEDS: usize = 64;
const PNG_LIMIT_MIB: u64 = 16;

/// A part's display in a frame, if it has one.
pub fn draw(part: PartState<'_>) -> Option<Vec<String>> {
    match part.text() {
        Some(rows) => Some(framed(part.id(), rows.iter().map(|row| escape(row)).collect())),
        None => draw_pixels(part),
    }
}

/// A part's pixels in a frame, if it has any.
pub fn draw_pixels(part: PartState<'_>) -> Option<Vec<String>> {
    let pixels = part.pixels()?;
    let mut lines = framed(part.id(), dots(&pixels));
    let has_colors = pixels.colors().iter().any(|it| ![Rgb::BLACK, Rgb::WHITE].contains(it));
    if has_colors && pixels.height() == 1 && pixels.width() <= LISTED_LEDS {
        let words: Vec<_> = pixels.colors().iter().map(Rgb::to_string).collect();
        lines.extend(words.chunks(8).map(|row| row.join(" ")));
    }
    Some(lines)
}

fn framed(id: &str, rows: Vec<String>) -> Vec<String> {
    let id = crate::quote::shortened(&escape(id), 40);
    let width = |text: &str| text.chars().count();
    let inside = rows.iter().map(|row| width(row)).chain([width(&id) + 2]).max().unwrap_or(0);
    let top = format!("┌ {id} {}┐", "─".repeat(inside - width(&id) - 2));
    let rows = rows.iter().map(|row| format!("│{row:inside$}│"));
    std::iter::once(top).chain(rows).chain([format!("└{}┘", "─".repeat(inside))]).collect()
}

/// A character for each pixel where they are few, and else Braille's eight dots a character.
fn dots(pixels: &Pixels) -> Vec<String> {
    let (width, height) = (pixels.width(), pixels.height());
    if width <= WIDTH && height <= 16 {
        let dot = |color: &Rgb| if *color == Rgb::BLACK { '·' } else { '█' };
        return pixels
            .colors()
            .chunks(width.max(1))
            .map(|row| row.iter().map(dot).collect())
            .collect();
    }
    let (background, scale) = (background(pixels), width.div_ceil(2 * WIDTH).max(1));
    let is_set = |x: usize, y: usize| {
        let block = (0..scale * scale).map(|at| (x * scale + at % scale, y * scale + at / scale));
        let set = block.filter(|(x, y)| pixels.get(*x, *y).is_some_and(|it| it != background));
        set.count() * 2 >= scale * scale
    };
    // The order of Braille's dots in Unicode.
    const DOTS: [(usize, usize); 8] =
        [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];
    let cell = |column: usize, row: usize| {
        let set = (0..).zip(DOTS).filter(|(_, (x, y))| is_set(column * 2 + x, row * 4 + y));
        let bits = set.fold(0, |bits, (bit, _)| bits | 1 << bit);
        char::from_u32(0x2800 + bits).filter(|_| bits != 0).unwrap_or(' ')
    };
    let line = |row| (0..width.div_ceil(2 * scale)).map(|column| cell(column, row)).collect();
    (0..height.div_ceil(4 * scale)).map(line).collect()
}

/// Black on a display of one colour, and else the commonest colour.
fn background(pixels: &Pixels) -> Rgb {
    let mut counts = HashMap::from([(Rgb::BLACK, 0)]);
    pixels.colors().iter().for_each(|color| *counts.entry(*color).or_insert(0) += 1);
    let commonest = counts.iter().max_by_key(|(color, count)| (**count, color.0));
    commonest.filter(|_| counts.len() > 2).map_or(Rgb::BLACK, |(color, _)| *color)
}

/// Writes a picture as a PNG, and makes its folder if need be.
pub fn write_png(path: &Path, pixels: &Pixels) -> Result<(), FileError> {
    Output::Screenshot.vet(path)?;
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, pixels.width() as u32, pixels.height() as u32);
    encoder.set_color(png::ColorType::Rgba);
    let opaque = |Rgb([red, green, blue]): &Rgb| [*red, *green, *blue, u8::MAX];
    let bytes: Vec<u8> = pixels.colors().iter().flat_map(opaque).collect();
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(&bytes)?;
        writer.finish()
    });
    written.map_err(|error| FileError::new(path, error))?;
    if let Some(folder) = path.parent() {
        disk::create_dir_all(folder).map_err(|error| FileError::writing(folder, error))?;
    }
    write_atomically(path, &file)
}

/// Reads an opaque PNG.
pub fn read_png(path: &Path) -> Result<Pixels, FileError> {
    let refused = |cause: &dyn std::fmt::Display| FileError::new(path, cause.to_string());
    let damaged = |error| refused(&format_args!("this is not a valid PNG: {error}"));
    let mut decoder = png::Decoder::new(Cursor::new(read_bytes(path, PNG_LIMIT_MIB)?));
    decoder.set_transformations(png::Transformations::ALPHA | png::Transformations::STRIP_16);
    let mut reader = decoder.read_info().map_err(damaged)?;
    let size = reader.output_buffer_size().filter(|size| *size as u64 <= PNG_LIMIT_MIB << 20);
    let mut bytes =
        vec![0; size.ok_or_else(|| refused(&"this picture is larger than any display"))?];
    let frame = reader.next_frame(&mut bytes).map_err(damaged)?;
    let (samples, mut is_opaque) = (frame.color_type.samples(), true);
    let pixels = Pixels::from_fn(frame.width as usize, frame.height as usize, |x, y| {
        let pixel = &bytes[y * frame.line_size + x * samples..][..samples];
        is_opaque &= samples % 2 == 1 || pixel[samples - 1] == u8::MAX;
        if samples < 3 { Rgb([pixel[0]; 3]) } else { Rgb([pixel[0], pixel[1], pixel[2]]) }
    });
    is_opaque
        .then_some(pixels)
        .ok_or_else(|| refused(&"this picture is not opaque, as displays are"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_picture_survives_the_trip_through_a_file_and_no_cut_of_it_is_misread() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/picture.png");
        let pixels = Pixels::from_fn(5, 3, |x, y| Rgb([x as u8, y as u8, 200]));
        write_png(&path, &pixels).unwrap();
        assert_eq!(read_png(&path).unwrap().compare(&pixels), Ok(()));
        let bytes = std::fs::read(&path).unwrap();
        for length in 0..bytes.len() {
            std::fs::write(&path, &bytes[..length]).unwrap();
            assert!(read_png(&path).ok().is_none_or(|read| read == pixels), "{length}");
        }
    }

    #[test]
    fn small_pictures_get_a_character_a_pixel_and_large_ones_braille() {
        assert_eq!(dots(&Pixels::from_fn(3, 2, |x, y| Rgb::mono(x == y))), ["█··", "·█·"]);
        let lines = dots(&Pixels::from_fn(128, 64, |x, y| Rgb::mono(x == 0 || y == 0)));
        assert_eq!((lines.len(), lines[0].chars().count()), (16, 64));
        assert!(lines[0].starts_with("⡏⠉") && lines[1].starts_with("⡇ "));
    }
}
