//! What a decoder finds, and how it is written.

use unosim_board::Cycles;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Word {
    pub start: Cycles,
    pub end: Cycles,
    pub symbol: Symbol,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    /// A serial frame, of up to nine bits.
    Character(u16),
    NoStopBit,
    WrongParity(u16),
    /// I²C's conditions.
    Start,
    Stop,
    Address {
        address: u8,
        reads: bool,
        is_acknowledged: bool,
    },
    Data {
        byte: u8,
        is_acknowledged: bool,
    },
    /// One of SPI.
    Byte(u8),
    /// A byte that was cut short after this many bits.
    Bits(u8),
}

impl Symbol {
    /// A reader ends by not acknowledging, so that alone is no fault.
    pub fn is_fault(self) -> bool {
        matches!(
            self,
            Self::NoStopBit
                | Self::WrongParity(_)
                | Self::Bits(_)
                | Self::Address { is_acknowledged: false, .. }
        )
    }

    /// In full, and for a narrow place. Numbers are in hex.
    pub fn labels(self) -> [String; 2] {
        let nack = |is_acknowledged| if is_acknowledged { "" } else { " NACK" };
        match self {
            Self::Character(code) => {
                let text = character(code).map(|text| format!(" '{text}'")).unwrap_or_default();
                [format!("{code:02X}{text}"), format!("{code:02X}")]
            }
            Self::NoStopBit => ["no stop bit".into(), "?".into()],
            Self::WrongParity(code) => [format!("{code:02X} bad parity"), "?".into()],
            Self::Start => ["Start".into(), "S".into()],
            Self::Stop => ["Stop".into(), "P".into()],
            Self::Address { address, reads, is_acknowledged } => {
                let (verb, letter) = if reads { ("Read", 'R') } else { ("Write", 'W') };
                let full = format!("{verb} {address:02X}{}", nack(is_acknowledged));
                [full, format!("{letter}{address:02X}")]
            }
            Self::Data { byte, is_acknowledged } => {
                [format!("{byte:02X}{}", nack(is_acknowledged)), format!("{byte:02X}")]
            }
            Self::Byte(byte) => [format!("{byte:02X}"), format!("{byte:02X}")],
            Self::Bits(count) => [format!("{count} of 8 bits"), "?".into()],
        }
    }
}

fn character(code: u16) -> Option<String> {
    match u8::try_from(code).ok()? {
        byte @ (b'\t' | b'\n' | b'\r' | b'\\') => Some(byte.escape_ascii().to_string()),
        byte @ b' '..=b'~' => Some(char::from(byte).into()),
        _ => None,
    }
}

/// Words as one line, with serial characters as text.
pub fn summary<'a>(words: impl IntoIterator<Item = &'a Word>) -> String {
    const MOST_WORDS: usize = 200;
    let (mut words, mut line) = (words.into_iter(), String::new());
    for word in words.by_ref().take(MOST_WORDS) {
        let [label, _] = word.symbol.labels();
        line += &match word.symbol {
            Symbol::Character(code) => character(code).unwrap_or(format!("\\x{code:02X}")),
            Symbol::NoStopBit | Symbol::WrongParity(_) => format!("[{label}]"),
            _ if line.is_empty() => label,
            _ => format!(", {label}"),
        };
    }
    line + if words.next().is_some() { "…" } else { "" }
}
