//! Showing a picture of many pixels, as sharp as the zoom allows.

use egui::{Color32, ColorImage, TextureFilter, TextureHandle, TextureOptions};
use unosim_circuit::Pixels;

use super::pen::{Area, rect};
use super::{Pen, colors};

/// A picture is enlarged to no more texels than this, in all and along one side.
const MOST_TEXELS: usize = 160_000;
const LONGEST_SIDE: usize = 2048;

/// A display's texture, which is sent to the screen again only when it changes.
#[derive(Default)]
pub struct Screen(Option<(Pixels, Style, TextureHandle)>);

#[derive(Clone, Copy, PartialEq)]
struct Style {
    /// Texels along one dot. Enlarging before smoothing keeps dots both sharp and even.
    factor: usize,
    grid: Option<Color32>,
    options: TextureOptions,
}

impl Screen {
    /// `grid` is the colour between the dots, which is seen from close by.
    pub fn paint(&mut self, pen: &Pen, area: Area, pixels: Pixels, grid: Option<Color32>) {
        if !pen.can_see(rect(area)) || pixels.colors().is_empty() {
            return;
        }
        let pixels = thinned(pixels);
        let dot = pen.pixels(area[2]) / pixels.width() as f32;
        let most = (MOST_TEXELS / pixels.colors().len()).isqrt();
        let most = most.min(LONGEST_SIDE / pixels.width().max(pixels.height()));
        let factor = (dot.ceil() as usize).min(most).max(1);
        let options = match dot / factor as f32 {
            2.5.. => TextureOptions::NEAREST,
            ..0.5 => TextureOptions::LINEAR.with_mipmap_mode(Some(TextureFilter::Linear)),
            _ => TextureOptions::LINEAR,
        };
        let style = Style { factor, grid: grid.filter(|_| factor >= 4), options };
        let texture = match self.0.take() {
            Some((old, was, texture)) if was == style && old == pixels => texture,
            Some((.., mut texture)) => {
                texture.set(image(&pixels, style), options);
                texture
            }
            None => pen.painter.ctx().load_texture("display", image(&pixels, style), options),
        };
        pen.image(area, texture.id());
        self.0 = Some((pixels, style, texture));
    }
}

/// Leaves out rows and columns, if a graphics card might not take so many.
fn thinned(pixels: Pixels) -> Pixels {
    let [across, down] = [pixels.width(), pixels.height()].map(|it| it.div_ceil(LONGEST_SIDE));
    if (across, down) == (1, 1) {
        return pixels;
    }
    let pixel = |x, y| pixels.get(x * across, y * down).unwrap_or_default();
    Pixels::from_fn(pixels.width().div_ceil(across), pixels.height().div_ceil(down), pixel)
}

fn image(pixels: &Pixels, Style { factor, grid, .. }: Style) -> ColorImage {
    let size = [pixels.width() * factor, pixels.height() * factor];
    let mut texels = Vec::with_capacity(size[0] * size[1]);
    let beside = |color: Color32| grid.map_or(color, |grid| color.lerp_to_gamma(grid, 0.6));
    for row in pixels.colors().chunks(pixels.width()) {
        let start = texels.len();
        for color in row.iter().copied().map(colors::of_pixel) {
            texels.extend(std::iter::repeat_n(color, factor - 1));
            texels.push(beside(color));
        }
        for _ in 1..factor {
            texels.extend_from_within(start..start + size[0]);
        }
        if grid.is_some() {
            let last_line = texels.len() - size[0];
            texels[last_line..].iter_mut().for_each(|texel| *texel = beside(*texel));
        }
    }
    ColorImage::new(size, texels)
}
