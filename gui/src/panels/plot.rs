//! A plot of the numbers that the program prints.

use egui::{RichText, Ui};
use egui_plot::{AxisHints, Line, LineStyle, Plot};
use unosim_board::BoardTime;

use crate::look::{self, font, palette};
use crate::model::Simulation;
use crate::model::readings::MOST_COLUMNS;

/// The lines differ in their dashes too.
const STYLES: [(LineStyle, &str); 3] = [
    (LineStyle::Solid, "───"),
    (LineStyle::Dashed { length: 9.0 }, "─ ─"),
    (LineStyle::Dotted { spacing: 5.0 }, "···"),
];

pub struct PlotPanel {
    lines: usize,
}

impl Default for PlotPanel {
    fn default() -> Self {
        Self { lines: 200 }
    }
}

impl PlotPanel {
    pub fn show(&mut self, ui: &mut Ui, simulation: &Simulation) {
        let (colors, readings) = (palette(ui), &simulation.past.readings);
        let shown = readings.latest(self.lines, simulation.state.now);
        let Some(last) = shown.clone().next_back() else {
            let advice = "Each number in a line that the program prints becomes a curve. Try PRINT ADC(0) in a loop.";
            return look::empty_state(ui, "No numbers yet", advice, |_| {});
        };
        let name = |column: usize| match readings.names[column].as_str() {
            "" => format!("Number {}", column + 1),
            name => name.chars().take(16).collect(),
        };
        let length = |ui: &mut Ui| {
            look::choices(ui, &mut self.lines, &[(50, "50"), (200, "200"), (1000, "1000")]);
            look::muted(ui, "Last lines");
        };
        look::bar(ui, length, |ui| {
            drop(look::muted(ui, "Printed numbers, over board time in seconds"))
        });
        ui.horizontal_wrapped(|ui| {
            for (column, value) in last.values.iter().flatten().enumerate() {
                let dashes = RichText::new(STYLES[column % STYLES.len()].1).font(font::figures());
                ui.label(dashes.color(colors.inks[column]));
                ui.label(
                    RichText::new(format!("{}: {value:<5}", name(column))).font(font::figures()),
                );
            }
        });
        let seconds = AxisHints::new_x().label_spacing(40.0..=41.0);
        let plot = Plot::new("readings")
            .custom_x_axes(vec![seconds])
            .y_axis_min_width(32.0)
            .grid_color(colors.muted.gamma_multiply(0.3));
        let is_paused = simulation.state.paused;
        plot.allow_zoom(is_paused)
            .allow_drag(is_paused)
            .allow_scroll(false)
            .allow_boxed_zoom(false)
            .show(ui, |plot| {
                if !is_paused {
                    plot.set_auto_bounds(true);
                }
                for column in 0..MOST_COLUMNS {
                    let points: Vec<_> = shown
                        .clone()
                        .filter_map(|line| Some([line.at.seconds(), line.values[column]?]))
                        .collect();
                    let line =
                        Line::new(name(column), points).color(colors.inks[column]).width(1.8);
                    plot.line(line.style(STYLES[column % STYLES.len()].0));
                }
            });
    }
}
