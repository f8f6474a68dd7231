//! The ILI9341's frame memory, and the window through which it is written and read.

use unosim_circuit::{Pixels, Rgb};

pub(super) const WIDTH: usize = 240;
pub(super) const HEIGHT: usize = 320;
/// Snapshots share the memory in bands of this many rows, so a small change copies little.
const BAND: usize = 16;

/// The bits of the memory access control.
pub(super) const MIRROR_ROWS: u8 = 0x80;
pub(super) const MIRROR_COLUMNS: u8 = 0x40;
pub(super) const EXCHANGE: u8 = 0x20;
pub(super) const SCROLL_FROM_BOTTOM: u8 = 0x10;
pub(super) const BGR: u8 = 0x08;

#[derive(Clone)]
pub(super) struct Frame {
    bands: Vec<Pixels>,
    /// The first and last column and page of the window.
    pub columns: [usize; 2],
    pub pages: [usize; 2],
    /// The column and the page that come next, unless the window is full and does not wrap.
    next: Option<(usize, usize)>,
}

impl Frame {
    pub fn new() -> Self {
        Self {
            bands: vec![Pixels::from_fn(WIDTH, BAND, |_, _| Rgb::BLACK); HEIGHT / BAND],
            columns: [0, WIDTH - 1],
            pages: [0, HEIGHT - 1],
            next: Some((0, 0)),
        }
    }

    pub fn get(&self, x: usize, y: usize) -> Option<Rgb> {
        self.bands.get(y / BAND)?.get(x, y % BAND)
    }

    pub fn open_whole_window(&mut self, access: u8) {
        let [columns, pages] =
            if access & EXCHANGE == 0 { [WIDTH, HEIGHT] } else { [HEIGHT, WIDTH] };
        (self.columns, self.pages) = ([0, columns - 1], [0, pages - 1]);
    }

    pub fn rewind(&mut self) {
        self.next = Some((self.columns[0], self.pages[0]));
    }

    pub fn write(&mut self, color: Rgb, access: u8, wraps: bool) {
        if let Some((x, y)) = self.advance(access, wraps) {
            self.bands[y / BAND].set(x, y % BAND, color);
        }
    }

    pub fn read(&mut self, access: u8) -> Rgb {
        self.advance(access, true).and_then(|(x, y)| self.get(x, y)).unwrap_or_default()
    }

    /// Moves on, and gives the place in memory where it was, if that is in the memory.
    fn advance(&mut self, access: u8, wraps: bool) -> Option<(usize, usize)> {
        let (column, page) = self.next?;
        self.next = if column < self.columns[1] {
            Some((column + 1, page))
        } else if page < self.pages[1] {
            Some((self.columns[0], page + 1))
        } else {
            wraps.then_some((self.columns[0], self.pages[0]))
        };
        let (x, y) = if access & EXCHANGE == 0 { (column, page) } else { (page, column) };
        (x < WIDTH && y < HEIGHT).then(|| {
            let x = mirror(x, WIDTH, access & MIRROR_COLUMNS != 0);
            (x, mirror(y, HEIGHT, access & MIRROR_ROWS != 0))
        })
    }
}

pub(super) fn mirror(place: usize, size: usize, is_mirrored: bool) -> usize {
    if is_mirrored { size - 1 - place } else { place }
}
