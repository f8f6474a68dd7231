//! The MFRC522 card reader, and the six cards that can be held to it.

mod card;
mod chip;
mod classic;
mod frame;
mod registers;
mod timer;
mod ultralight;

use std::sync::Arc;

use unosim_circuit::bus::{Spi, SpiEvent};
use unosim_circuit::{
    Attribute, BoardTime, Context, Cycles, Device, Key, Kind, Output, Quantity, Settings, legs,
};

use self::card::Card;
use self::chip::Chip;
use self::classic::Size;

legs! {
    SELECT: Input "sda" | "SS" | "CS" | "NSS" => "10";
    SCK: Input "sck" => "13";
    MOSI: Input "mosi" => "11";
    MISO: ThreeState "miso" => "12";
    IRQ: ThreeState "irq";
    RST: Input "rst";
    GND: Ground "gnd";
    VCC: Supply "vcc" | "3.3V" | "3V3" => "3.3V";
}

pub(super) static KIND: Kind = Kind::new("mfrc522", LEGS, build)
    .types(&["board-mfrc522"])
    .summary(
        "An RFID reader on SPI. `card` picks a MIFARE Classic 1K (0 to 3), an Ultralight (4) or a \
         Mini (5), and `tagPresent` holds it to the reader. The keys `blue`, `green`, `yellow`, \
         `red`, `ultralight` and `mini` tap one for at least 500 ms.",
    )
    .controls(&[
        Quantity::new("card", 0.0..=5.0, 0.0),
        Quantity::switch("tagPresent"),
        Quantity::new("tap", -1.0..=5.0, -1.0),
    ])
    .readings(&[Quantity::switch("antenna")])
    .attributes(&[Attribute::parsed("uid", "01:02:03:04", |text| {
        let wrong = || "is not 4 or 7 bytes, like DE:AD:BE:EF".into();
        read_uid(text).map(|_| 0.0).ok_or_else(wrong)
    })])
    .keys(|_| LABELS.iter().zip(0..).map(|(it, card)| Key::new(*it, "tap", card.into())).collect())
    // The cards keep what was written to them.
    .nonvolatile();

const LABELS: [&str; 6] = ["blue", "green", "yellow", "red", "ultralight", "mini"];
const TAP_MILLIS: u64 = 500;

fn read_uid(text: &str) -> Option<Vec<u8>> {
    let bytes = text.trim().split([':', ' ']).map(|byte| u8::from_str_radix(byte, 16).ok());
    bytes.collect::<Option<Vec<_>>>().filter(|uid| matches!(uid.len(), 4 | 7))
}

#[derive(Clone)]
struct Reader {
    spi: Spi,
    /// The first byte of the SPI transfer.
    address: Option<u8>,
    chip: Chip,
    is_reset: bool,
    is_irq_wired: bool,
    cards: [Arc<Card>; 6],
    /// The card that is at the antenna.
    present: Option<usize>,
    /// The card that was last tapped, and when it may be taken away.
    tap: Option<(usize, Cycles)>,
}

fn build(settings: &Settings) -> Box<dyn Device> {
    let first_uid = read_uid(settings.text("uid")).unwrap_or_else(|| vec![1, 2, 3, 4]);
    let cards = [
        Card::classic(&first_uid, Size::OneK),
        Card::classic(&[0x11, 0x22, 0x33, 0x44], Size::OneK),
        Card::classic(&[0x55, 0x66, 0x77, 0x88], Size::OneK),
        Card::classic(&[0xAA, 0xBB, 0xCC, 0xDD], Size::OneK),
        Card::ultralight([0x04, 0x11, 0x22, 0x33, 0x44, 0x55, 0x66]),
        Card::classic(&[0xC0, 0xFF, 0xEE, 0x99], Size::Mini),
    ];
    Box::new(Reader {
        spi: Spi::new(SCK, MOSI, SELECT).with_output(MISO),
        address: None,
        chip: Chip::default(),
        is_reset: true,
        is_irq_wired: settings.is_wired(IRQ),
        cards: cards.map(Arc::new),
        present: None,
        tap: None,
    })
}

impl Reader {
    fn receive(&mut self, context: &mut Context, byte: u8) {
        let register = |address: u8| address >> 1 & 0x3F;
        let is_read = |address: u8| address & 0x80 != 0;
        self.advance_chip(context);
        // In a read every byte is an address. In a write only the first is.
        let reply = match self.address {
            Some(first) if !is_read(first) => {
                self.chip.write(context.now(), register(first), byte);
                0
            }
            _ if is_read(byte) => self.chip.read(context.now(), register(byte)),
            _ => 0,
        };
        self.address.get_or_insert(byte);
        self.spi.reply(context, reply);
    }

    fn advance_chip(&mut self, context: &Context) {
        self.chip.advance(context.now(), self.present.map(|card| &mut self.cards[card]));
    }

    /// Shows the interrupt request, and asks to be woken for what comes next.
    fn finish(&mut self, context: &mut Context) {
        if !self.chip.has_field() {
            self.unpower_card();
        }
        context.drive(IRQ, self.chip.irq_output());
        let tap_end = self.tap.map(|(_, end)| end).filter(|end| *end > context.now());
        context.wake_at(self.chip.next_event().min(tap_end.unwrap_or(Cycles::MAX)));
    }

    fn unpower_card(&mut self) {
        if let Some(card) = self.present.filter(|card| !self.cards[*card].is_idle()) {
            Arc::make_mut(&mut self.cards[card]).lose_power();
        }
    }
}

fn card_picked_by(context: &Context, control: &str) -> Option<usize> {
    let card = context.control(control).round();
    (card >= 0.0).then_some(card as usize)
}

impl Device for Reader {
    fn start(&mut self, context: &mut Context) {
        context.drive(RST, Output::PullUp);
        self.legs_changed(context);
        self.wake(context);
    }

    fn legs_changed(&mut self, context: &mut Context) {
        if context.is_low(RST) != self.is_reset {
            self.stop(context);
            self.is_reset = context.is_low(RST);
            context.drive(MISO, Output::Open);
            self.finish(context);
        }
        if self.is_reset {
            return;
        }
        match self.spi.poll(context) {
            Some(SpiEvent::Received(byte)) => {
                self.receive(context, byte);
                self.finish(context);
            }
            Some(SpiEvent::Selected) => self.spi.reply(context, 0),
            Some(_) => self.address = None,
            None => {}
        }
    }

    fn spi(&self) -> Option<&Spi> {
        (!self.is_reset && !self.is_irq_wired).then_some(&self.spi)
    }

    fn control_moved(&mut self, context: &mut Context, name: &str) {
        if let Some(card) = card_picked_by(context, "tap").filter(|_| name == "tap") {
            // Each tap is a new one, even while the last still lasts.
            self.unpower_card();
            self.tap = Some((card, context.now() + Cycles::from_millis(TAP_MILLIS)));
        }
        self.wake(context);
    }

    fn wake(&mut self, context: &mut Context) {
        self.advance_chip(context);
        self.tap.take_if(|(_, end)| *end <= context.now());
        let held = card_picked_by(context, "card").filter(|_| context.is_on("tagPresent"));
        let present = card_picked_by(context, "tap").or(self.tap.map(|(card, _)| card)).or(held);
        if present != self.present {
            self.unpower_card();
            self.present = present;
        }
        self.finish(context);
    }

    fn stop(&mut self, _: &mut Context) {
        self.spi = Spi::new(SCK, MOSI, SELECT).with_output(MISO);
        (self.chip, self.address) = (Chip::default(), None);
        self.unpower_card();
    }

    fn reading(&self, _: &str, _: Cycles) -> f64 {
        self.chip.has_field().into()
    }
}
