//! A microSD card in its socket, on SPI.

mod card;
mod disk;
mod registers;
mod volume;

use unosim_circuit::bus::{Spi, SpiEvent};
use unosim_circuit::{Attribute, Context, Device, Files, Kind, Output, Quantity, Settings, legs};

use self::card::Card;

legs! {
    CS: Input "cs";
    DI: Input "di" | "MOSI" => "11";
    DO: ThreeState "do" | "MISO" => "12";
    SCK: Input "sck" | "CLK" => "13";
    CD: ThreeState "cd";
    VCC: Supply "vcc";
    GND: Ground "gnd";
}

pub(super) static KIND: Kind = Kind::new("microsd-card", LEGS, build)
    .types(&["wokwi-microsd-card"])
    .summary(
        "A microSD card on SPI, with a FAT16 volume. It starts with copies of the files and \
         folders that `files` names. While it is `removed`, `cd` is low.",
    )
    .controls(&[Quantity::switch("removed")])
    .attributes(&[Attribute::text(Files::ATTRIBUTE, "")])
    .with_files(|files| volume::format(files).map(drop))
    .nonvolatile();

#[derive(Clone)]
struct MicroSd {
    spi: Spi,
    card: Card,
    /// The byte that goes out next. It waits while the card is not selected.
    reply: u8,
    is_removed: bool,
    is_select_wired: bool,
}

fn build(settings: &Settings) -> Box<dyn Device> {
    // The settings hold only files that have been formatted once already.
    let disk = volume::format(settings.files()).unwrap_or_default();
    Box::new(MicroSd {
        spi: bus(),
        card: Card::new(disk),
        reply: 0xff,
        is_removed: false,
        is_select_wired: settings.is_wired(CS),
    })
}

fn bus() -> Spi {
    Spi::new(SCK, DI, CS).with_output(DO)
}

impl Device for MicroSd {
    fn start(&mut self, context: &mut Context) {
        self.is_removed = context.is_on("removed");
        (self.spi, self.reply) = (bus(), 0xff);
        self.card = Card::new(std::mem::take(&mut self.card.disk));
        context.drive(CD, if self.is_removed { Output::Low } else { Output::Open });
        // The card's own pull-up keeps it off the bus until the program drives that pin.
        let is_pulled = self.is_select_wired && !self.is_removed;
        context.drive(CS, if is_pulled { Output::PullUp } else { Output::Open });
        // The socket's pull-up, by which a library sees that there is no card.
        let is_empty_and_selected = self.is_removed && !context.is_high(CS);
        context.drive(DO, if is_empty_and_selected { Output::PullUp } else { Output::Open });
    }

    fn legs_changed(&mut self, context: &mut Context) {
        if self.is_removed {
            return context
                .drive(DO, if context.is_high(CS) { Output::Open } else { Output::PullUp });
        }
        match self.spi.poll(context) {
            Some(SpiEvent::Received(byte)) => self.reply = self.card.exchange(byte, context.now()),
            Some(SpiEvent::Selected) => {}
            Some(SpiEvent::Deselected) => return self.card.deselect(),
            _ => return,
        }
        self.spi.reply(context, self.reply);
    }

    fn spi(&self) -> Option<&Spi> {
        (!self.is_removed).then_some(&self.spi)
    }

    fn control_moved(&mut self, context: &mut Context, name: &str) {
        if context.is_on(name) != self.is_removed {
            self.start(context);
        }
    }

    fn file(&self, path: &str) -> Result<Vec<u8>, String> {
        volume::read(&self.card.disk, path)
    }
}
