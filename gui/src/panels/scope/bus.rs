//! Choosing a bus to decode, and finding the way among its bytes.

use std::ops::Range;

use egui::Ui;
use unosim_board::{BoardTime, Cycles, Pin};

use crate::look::{self, Button};
use crate::model::Simulation;
use crate::model::decode::serial::{self, Parity, USUAL_RATES};
use crate::model::decode::{Bus, Channel, Word, spi};

/// How many words the view is zoomed to.
const WORDS_IN_VIEW: usize = 8;

#[derive(Default)]
pub struct Decoding {
    pub bus: Option<Bus>,
    pub channels: Vec<Channel>,
    /// Until the user changes a setting, the format is that of the chip's hardware.
    is_set_by_hand: bool,
}

impl Decoding {
    pub fn restart(&mut self) {
        self.channels = self.bus.map(Channel::all_of).unwrap_or_default();
    }

    fn set(&mut self, bus: Option<Bus>) {
        if std::mem::replace(&mut self.bus, bus) != bus {
            self.restart();
        }
    }

    pub fn follow(&mut self, simulation: &Simulation) {
        if let Some((mut bus, chip)) = self.bus.zip(simulation.state.chip.as_ref())
            && !self.is_set_by_hand
        {
            bus.adopt_format(chip);
            self.set(Some(bus));
        }
        for channel in &mut self.channels {
            channel.follow(&simulation.past.traces, simulation.state.now);
        }
    }

    /// Says whether another kind of bus was chosen.
    pub fn controls(&mut self, ui: &mut Ui) -> bool {
        let text = self.bus.map_or("Decode", Bus::name);
        let mut chosen = None;
        let menu = look::select(ui, Button::new("Decode").text(text), |ui| {
            for bus in [None].into_iter().chain(Bus::all().map(Some)) {
                let is_chosen = bus.map(Bus::name) == self.bus.map(Bus::name);
                let item = ui.selectable_label(is_chosen, bus.map_or("Nothing", Bus::name));
                chosen = item.clicked().then_some(bus).or(chosen);
            }
        });
        menu.on_hover_text("Read the waveforms of a bus as bytes");
        if let Some(bus) = chosen {
            self.is_set_by_hand = false;
            self.set(bus);
        }
        if let Some(mut bus) = self.bus {
            settings(ui, &mut bus);
            self.is_set_by_hand |= self.bus != Some(bus);
            self.set(Some(bus));
        }
        chosen.is_some()
    }

    /// The seconds that the last few words before a time take.
    pub fn before(&self, time: Cycles) -> Option<Range<f64>> {
        let views = self.channels.iter().filter_map(|channel| {
            let count = channel.words().partition_point(|word| word.end <= time);
            view(channel.words().range(..count).rev())
        });
        views.max_by(|a, b| a.end.total_cmp(&b.end))
    }

    /// The same for the first few that end within these times.
    pub fn after(&self, time: Cycles, now: Cycles) -> Option<Range<f64>> {
        let views = self.channels.iter().filter_map(|channel| {
            let count = channel.words().partition_point(|word| word.end <= time);
            view(channel.words().range(count..).take_while(|word| word.end <= now))
        });
        views.min_by(|a, b| a.start.total_cmp(&b.start))
    }
}

/// The seconds that the first few of these words take, in either order, up to a long silence.
pub fn view<'a>(words: impl Iterator<Item = &'a Word>) -> Option<Range<f64>> {
    let (mut taken, mut longest): (Option<Range<Cycles>>, _) = (None, Cycles::ZERO);
    for word in words.take(WORDS_IN_VIEW) {
        let both = taken.as_ref().map_or(word.start..word.end, |taken| {
            taken.start.min(word.start)..taken.end.max(word.end)
        });
        longest = longest.max(word.end - word.start);
        if longest > Cycles::ZERO
            && (both.end - both.start).0 > 2 * WORDS_IN_VIEW as u64 * longest.0
        {
            break;
        }
        taken = Some(both);
    }
    let (start, end) = taken.map(|taken| (taken.start.seconds(), taken.end.seconds()))?;
    // Fewer words are shown no larger.
    Some(start.min(end - WORDS_IN_VIEW as f64 * longest.seconds())..end)
}

fn settings(ui: &mut Ui, bus: &mut Bus) {
    match bus {
        Bus::Serial { tx, rx, format } => {
            pin(ui, "TX", tx);
            pin(ui, "RX", rx);
            choice(ui, "Baud rate", &mut format.baud, USUAL_RATES, |baud| format!("{baud} baud"));
            let baud = format.baud;
            let frames = (5..=9).rev().flat_map(|data_bits| {
                let parities = [Parity::None, Parity::Even, Parity::Odd];
                parities.map(|parity| serial::Format { baud, data_bits, parity })
            });
            choice(ui, "Frame", format, frames, |format| {
                let letter = match format.parity {
                    Parity::None => 'N',
                    Parity::Even => 'E',
                    Parity::Odd => 'O',
                };
                format!("{}{letter}1", format.data_bits)
            });
        }
        Bus::I2c { sda, scl } => {
            pin(ui, "SDA", sda);
            pin(ui, "SCL", scl);
        }
        Bus::Spi { sck, mosi, miso, select, format } => {
            pin(ui, "SCK", sck);
            pin(ui, "MOSI", mosi);
            pin(ui, "MISO", miso);
            let selects = [None].into_iter().chain(Pin::all().map(Some));
            choice(ui, "Select pin", select, selects, |pin| {
                pin.map_or("No CS".into(), |pin| format!("CS {pin}"))
            });
            let formats = [false, true].into_iter().flat_map(|is_lsb_first| {
                (0..4).map(move |mode| spi::Format { mode, is_lsb_first })
            });
            choice(ui, "SPI mode", format, formats, |format| {
                let order = if format.is_lsb_first { "LSB" } else { "MSB" };
                format!("Mode {}, {order}", format.mode)
            });
        }
    }
}

fn pin(ui: &mut Ui, role: &str, pin: &mut Pin) {
    choice(ui, &format!("{role} pin"), pin, Pin::all(), |pin| format!("{role} {pin}"));
}

fn choice<T: Copy + PartialEq>(
    ui: &mut Ui,
    label: &str,
    chosen: &mut T,
    options: impl IntoIterator<Item = T>,
    name: impl Fn(T) -> String,
) {
    let text = name(*chosen);
    look::select(ui, Button::new(label).text(&text).quiet(), |ui| {
        egui::Grid::new(label).show(ui, |ui| {
            for (index, option) in options.into_iter().enumerate() {
                ui.selectable_value(chosen, option, name(option));
                if index % 3 == 2 {
                    ui.end_row();
                }
            }
        });
    });
}
