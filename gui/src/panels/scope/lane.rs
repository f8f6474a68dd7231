//! One pin's waveform. The work grows with the width in pixels, not with the number of edges.

use egui::{Align2, Rangef, Rect, Stroke, Ui, lerp, pos2};
use unosim_board::{BoardTime, Cycles, Pin, SUPPLY, Source};

use crate::look::{self, font, palette};
use crate::model::Simulation;
use crate::model::traces::Trace;

/// Maps seconds of board time to the screen.
pub struct Axis {
    pub across: Rangef,
    pub start: f64,
    pub span: f64,
}

impl Axis {
    pub fn x(&self, seconds: f64) -> f32 {
        lerp(self.across, ((seconds - self.start) / self.span) as f32)
    }

    pub fn seconds(&self, x: f32) -> f64 {
        self.start + self.span * f64::from((x - self.across.min) / self.across.span())
    }

    pub fn time(&self, x: f32) -> Cycles {
        Cycles::from_seconds(self.seconds(x))
    }
}

pub fn paint(ui: &Ui, rect: Rect, axis: &Axis, simulation: &Simulation, pin: Pin) {
    let (colors, trace) = (palette(ui), simulation.past.traces.of(pin));
    let left = axis.x(trace.known_from().seconds()).max(rect.left());
    let right = axis.x(simulation.state.now.seconds()).min(rect.right());
    let swing = rect.y_range().shrink((rect.height() * 0.2).min(12.0));
    let known = Rect::from_x_y_ranges(left..=right.max(left), swing);
    if trace.is_analog() {
        let seed = simulation.state.noise_seeds[pin.index()];
        let point = |x: f32| {
            let time = axis.time(x);
            let share = match trace.source_at(time) {
                Source::Analog(signal) => (signal.volts(time, seed).0 / SUPPLY.0) as f32,
                _ => f32::from(trace.level_at(time).is_high()),
            };
            pos2(x, lerp(swing.max..=swing.min, share))
        };
        let points = (0..=known.width() as u16).map(|step| point(left + f32::from(step)));
        ui.painter().line(points.collect(), Stroke::new(1.6, colors.accent));
        for (y, label) in
            [(swing.min, "5 V"), (swing.max, "0 V")].into_iter().filter(|_| rect.height() > 60.0)
        {
            ui.painter().text(
                pos2(rect.left() - 4.0, y),
                Align2::RIGHT_CENTER,
                label,
                font::small(),
                colors.muted,
            );
        }
    } else {
        digital(ui, known, axis, trace);
    }
    look::describe(ui, rect, pin, || {
        let edges = trace.edges_by(axis.time(known.right())) - trace.edges_by(axis.time(left));
        format!("Trace of {pin}: {edges} edges")
    });
}

#[derive(Clone, Copy, PartialEq)]
enum Stretch {
    Low,
    High,
    /// Too many edges to draw: the share of the time that is high, in 32nds.
    Busy(u8),
}

fn digital(ui: &Ui, rect: Rect, axis: &Axis, trace: &Trace) {
    let (color, painter) = (palette(ui).glow, ui.painter());
    let stroke = Stroke::new(1.5, palette(ui).signal);
    let draw = |stretch, across: Rangef| {
        let area = Rect::from_x_y_ranges(across, rect.y_range());
        // A high level is filled as a duty of 100% would be.
        let share = match stretch {
            Stretch::Low => 0.0,
            Stretch::High => 1.0,
            Stretch::Busy(duty) => f32::from(duty) / 32.0,
        };
        let (rest, filled) = area.split_top_bottom_at_fraction(1.0 - share);
        if stretch != Stretch::Low {
            painter.rect_filled(filled, 0, color.gamma_multiply(0.32));
        }
        if matches!(stretch, Stretch::Busy(_)) {
            painter.rect_filled(rest, 0, color.gamma_multiply(0.08));
        }
        painter.hline(
            across,
            if stretch == Stretch::Low { rect.bottom() } else { rect.top() },
            stroke,
        );
    };
    let steady =
        |edges| if trace.level_after(edges).is_high() { Stretch::High } else { Stretch::Low };
    let mut edges = trace.edges_by(axis.time(rect.left()));
    let (mut stretch, mut since) = (steady(edges), rect.left());
    for x in (1..=rect.width() as u16).map(|step| rect.left() + f32::from(step)) {
        let before = std::mem::replace(&mut edges, trace.edges_by(axis.time(x)));
        let next = match edges - before {
            0 => steady(edges),
            _ => busy_duty(trace, before, axis).map_or(steady(edges), Stretch::Busy),
        };
        // A band at the left has begun before the view.
        let was_busy = matches!(stretch, Stretch::Busy(_)) || x <= rect.left() + 1.0;
        if next != stretch {
            draw(stretch, Rangef::new(since, x));
            (stretch, since) = (next, x);
        }
        if edges > before && !(was_busy && matches!(next, Stretch::Busy(_))) {
            painter.vline(x, rect.y_range(), stroke);
        }
    }
    draw(stretch, Rangef::new(since, rect.right()));
}

/// The duty of the period that starts at this edge, if the period is too narrow to draw.
fn busy_duty(trace: &Trace, index: usize, axis: &Axis) -> Option<u8> {
    let (first, middle, last) =
        (trace.edge(index)?, trace.edge(index + 1)?, trace.edge(index + 2)?);
    let high = if trace.level_after(index + 1).is_high() { middle - first } else { last - middle };
    let is_narrow = axis.x(last.seconds()) - axis.x(first.seconds()) < 2.0;
    is_narrow.then(|| (32 * high.0 / (last - first).0.max(1)) as u8)
}
