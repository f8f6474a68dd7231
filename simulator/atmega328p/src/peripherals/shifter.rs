//! The shift register of an SPI master. The SPI has one, and so has the USART.

/// How a byte goes over the wires.
#[derive(Clone, Copy, Default)]
pub(super) struct SpiMode {
    pub clock_idles_high: bool,
    pub samples_on_trailing_edge: bool,
    pub lsb_first: bool,
}

impl SpiMode {
    fn in_wire_order(self, byte: u8) -> u8 {
        if self.lsb_first { byte.reverse_bits() } else { byte }
    }
}

#[derive(Clone, Default)]
pub(super) struct Shifter {
    /// The next bit to go out is the highest, whatever the data order.
    bits: u8,
    edges_left: u8,
    pub output: bool,
}

impl Shifter {
    pub fn idling_high() -> Self {
        Self { output: true, ..Self::default() }
    }

    pub fn is_busy(&self) -> bool {
        self.edges_left != 0
    }

    pub fn clock_is_high(&self, mode: SpiMode) -> bool {
        self.edges_left.is_multiple_of(2) == mode.clock_idles_high
    }

    pub fn load(&mut self, byte: u8, mode: SpiMode) {
        (self.bits, self.edges_left) = (mode.in_wire_order(byte), 16);
        if !mode.samples_on_trailing_edge {
            self.output = self.bits >= 0x80;
        }
    }

    pub fn abort(&mut self) {
        self.edges_left = 0;
    }

    /// The bits that it has been loaded with, before the first edge.
    pub fn bits(&self) -> u8 {
        self.bits
    }

    /// All sixteen edges, with these bits coming in. Gives them as a byte.
    pub fn all_edges(&mut self, input: u8, mode: SpiMode) -> u8 {
        *self = Self { bits: input, edges_left: 0, output: self.bits & 1 != 0 };
        mode.in_wire_order(input)
    }

    /// One edge of the clock. The last gives the byte that came in.
    pub fn edge(&mut self, input: bool, mode: SpiMode) -> Option<u8> {
        self.edges_left -= 1;
        if self.edges_left.is_multiple_of(2) == mode.samples_on_trailing_edge {
            self.bits = self.bits << 1 | u8::from(input);
        } else if self.is_busy() {
            self.output = self.bits >= 0x80;
        }
        (!self.is_busy()).then(|| mode.in_wire_order(self.bits))
    }
}
