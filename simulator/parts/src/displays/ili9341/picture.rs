//! From the ILI9341's memory to its glass.

use unosim_circuit::{Pixels, Rgb};

use super::controller::{Controller, Registers};
use super::frame::{BGR, EXCHANGE, HEIGHT, MIRROR_ROWS, SCROLL_FROM_BOTTOM, WIDTH, mirror};

/// In the display function control.
const GATES_REVERSED: u8 = 0x40;
const SOURCES_REVERSED: u8 = 0x20;

/// How the glass lies, against the usual module's.
#[derive(Clone, Copy)]
pub(super) struct Mounting {
    pub flips_x: bool,
    pub flips_y: bool,
}

impl Mounting {
    /// Whether the memory's columns run from the right, and its rows from the bottom.
    fn mirrors(self, registers: &Registers) -> (bool, bool) {
        (
            self.flips_x == (registers.scan & SOURCES_REVERSED != 0),
            self.flips_y != (registers.scan & GATES_REVERSED != 0),
        )
    }
}

/// The glass, turned as the program has turned its drawing. What is mirrored stays so.
pub(super) fn upright(controller: &Controller, mounting: Mounting) -> Pixels {
    let (color, access) = (colors(controller, mounting), controller.access());
    let is_upside_down = (access & MIRROR_ROWS != 0) != mounting.mirrors(&controller.registers).1;
    let turned = |x, y| color(mirror(x, WIDTH, is_upside_down), mirror(y, HEIGHT, is_upside_down));
    if access & EXCHANGE == 0 {
        Pixels::from_fn(WIDTH, HEIGHT, turned)
    } else {
        Pixels::from_fn(HEIGHT, WIDTH, |x, y| turned(WIDTH - 1 - y, x))
    }
}

/// Where a pixel of the [`upright`] picture is on the glass, from the bottom right corner.
pub(super) fn from_bottom_right(
    controller: &Controller,
    mounting: Mounting,
    x: usize,
    y: usize,
) -> [usize; 2] {
    let access = controller.access();
    let is_upside_down = (access & MIRROR_ROWS != 0) != mounting.mirrors(&controller.registers).1;
    let (x, y) = if access & EXCHANGE == 0 { (x, y) } else { ((WIDTH - 1).saturating_sub(y), x) };
    [(x, WIDTH), (y, HEIGHT)].map(|(at, size)| mirror(at.min(size - 1), size, !is_upside_down))
}

fn colors(controller: &Controller, mounting: Mounting) -> impl Fn(usize, usize) -> Rgb {
    let (registers, access) = (&controller.registers, controller.access());
    let (mirrors_x, mirrors_y) = mounting.mirrors(registers);
    let rows: [_; HEIGHT] = std::array::from_fn(|y| row(registers, mirror(y, HEIGHT, mirrors_y)));
    let white = if registers.has_16_bits() { [0xf8, 0xfc, 0xf8] } else { [0xfc; 3] };
    move |x, y| {
        let x = mirror(x, WIDTH, mirrors_x);
        let Some(Rgb(mut color)) = rows[y].and_then(|row| controller.frame.get(x, row)) else {
            return Rgb::BLACK;
        };
        for (share, full) in color.iter_mut().zip(white) {
            if registers.is_idle {
                *share = if *share >= 0x80 { full } else { 0 };
            }
            if registers.is_inverted {
                *share = !*share & full;
            }
        }
        // The module's colour filter is in the order blue, green, red.
        if access & BGR == 0 {
            color.reverse();
        }
        Rgb(color)
    }
}

/// The row of memory that a line shows, unless the line is blank.
fn row(registers: &Registers, line: usize) -> Option<usize> {
    let from_bottom = registers.access & SCROLL_FROM_BOTTOM != 0;
    let line = mirror(line, HEIGHT, from_bottom);
    let [first, last] = registers.partial_rows;
    let is_in_part =
        if first <= last { (first..=last).contains(&line) } else { line >= first || line <= last };
    if !registers.shows_picture() || registers.is_partial && !is_in_part {
        return None;
    }
    let [top, count] = registers.scroll_area;
    let count = count.min(HEIGHT.saturating_sub(top));
    let row = if registers.is_scrolling && (top..top + count).contains(&line) {
        top + (line - top + registers.scroll_start.saturating_sub(top)) % count
    } else {
        line
    };
    Some(mirror(row, HEIGHT, from_bottom))
}
