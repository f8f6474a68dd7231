//! Random programs that talk on SPI and I²C, and meddle while a byte is on its way.

use fastrand::Rng;

#[path = "../../../../atmega328p/tests/chip/assembler.rs"]
mod assembler;

/// The bits of port D.
const DC: u8 = 7;
const SELECTS: [u8; 4] = [3, 4, 5, 6];

/// `note` keeps r17 in a ring in RAM. The waits give up, and note how long they took.
const FRAME: &str = "
    jmp start; jmp handler; .org 0x0c; jmp handler; jmp handler
    .org 0x40; jmp handler; .org 0x44; jmp handler
    .org 0x68
    handler: push r17; in r17, SREG; push r17; in r17, TCNT0; rcall note
    pop r17; out SREG, r17; pop r17; reti
    note: andi r27, 3; ori r27, 4; st X+, r17; ret
    await_spi: ldi r18, 250
    spi_poll: in r17, SPSR; sbrc r17, 7; rjmp spi_done; dec r18; brne spi_poll
    spi_done: in r19, PINB; rcall note; mov r17, r19; rcall note
    in r17, SPDR; rcall note; mov r17, r18; rjmp note
    await_twi: ldi r18, 250
    twi_poll: lds r17, TWCR; sbrc r17, 7; rjmp twi_done; dec r18; brne twi_poll
    twi_done: lds r17, TWSR; rcall note; lds r17, TWDR; rcall note; mov r17, r18; rjmp note
    start: put MCUSR, 0; put WDTCSR, 0x18; put WDTCSR, 0
    put PORTD, 0x7c; put DDRD, 0xf8; put DDRB, 0x2f; put TCCR0B, 2; put SMCR, 1; sei
";

/// Each of these may come in the middle of a byte.
const MEDDLING: &[&str] = &[
    "in r17, PINB; call note",
    "in r17, PINC; call note",
    "in r17, PIND; call note",
    "in r17, TCNT0; call note",
    "in r17, SPDR; call note",
    "in r17, ACSR; call note",
    "sbi PIND, 3; sbi PIND, 3",
    "cbi DDRB, 2; sbi DDRB, 2",
    "sbi PINB, 4",
    "cbi DDRB, 3; sbi DDRB, 3",
    "put PORTC, 0x30",
    "put PORTC, 0",
    "put SPDR, 0x5a",
    "put SPSR, 1",
    "put TWBR, 3",
    "put PRR, 0x84; nop; put PRR, 0",
    "put CLKPR, 0x80; put CLKPR, 1",
    "put CLKPR, 0x80; put CLKPR, 0",
    "put TIMSK0, 1; sleep",
    "put TIMSK0, 0",
    "put OCR1AL, 90; put TCCR1A, 0x81; put TCCR1B, 2",
    "put OCR2A, 7; put TCCR2A, 0x42; put TCCR2B, 2",
    "put TCCR1A, 0; put TCCR2A, 0",
    "put ADMUX, 0x44; put ADCSRA, 0xc1; lds r17, ADCL; call note; lds r17, ADCH; call note",
    "put PCMSK0, 0x10; put PCMSK1, 0x10; put PCICR, 3; nop; nop; put PCMSK0, 0; put PCMSK1, 0",
    "put EICRA, 1; put EIMSK, 1",
    "wdr",
];

struct Writer<'a> {
    random: &'a mut Rng,
    lines: Vec<String>,
    writes_pinx: bool,
}

/// The flash of a program that repeats for ever. It moves its outputs through PORTx, or on the
/// same cycles through PINx, which has no short cut.
pub fn generate(random: &mut Rng, writes_pinx: bool) -> Vec<u8> {
    let mut writer = Writer { random, lines: vec![FRAME.into()], writes_pinx };
    if writer.random.u8(..8) == 0 {
        writer.line("put WDTCSR, 8");
    }
    writer.line("again:");
    for _ in 0..30 {
        if writer.random.u8(..3) == 0 { writer.twi_transfer() } else { writer.spi_transfer() }
    }
    writer.line("jmp again");
    let words = assembler::assemble(&writer.lines.join("\n"));
    let mut flash = vec![0; words.last().unwrap().0 + 2];
    for (address, word) in words {
        flash[address..][..2].copy_from_slice(&word.to_le_bytes());
    }
    flash
}

impl Writer<'_> {
    fn line(&mut self, line: impl Into<String>) {
        self.lines.push(line.into());
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    /// Clears some bits of a port, and then flips some.
    fn write_port(&mut self, port: char, cleared: u8, flipped: u8) {
        self.line(format!("in r17, PORT{port}; mov r18, r17; andi r17, {}", !cleared));
        self.line(format!("ldi r19, {flipped}; eor r17, r19; eor r18, r17"));
        self.line(match self.writes_pinx {
            true => format!("out PIN{port}, r18"),
            false => format!("out PORT{port}, r17"),
        });
    }

    fn meddle(&mut self, longest_wait: u8) {
        if self.random.u8(..8) == 0 {
            let (port, bits) =
                self.pick(&[('B', 0x01), ('B', 0x02), ('B', 0x04), ('B', 0x2f), ('D', 0x80)]);
            self.write_port(port, 0, bits);
            self.line(format!("in r17, PIN{port}; call note"));
        }
        while self.random.u8(..6) == 0 {
            let (nops, turns) = (self.random.usize(..3), self.random.u8(1..=longest_wait));
            let label = self.lines.len();
            if self.random.bool() {
                self.line(format!("ldi r18, {turns}; wait{label}: dec r18; brne wait{label}"));
            }
            let meddling = self.pick(MEDDLING);
            self.line(format!("{} {meddling}", "nop; ".repeat(nops)));
        }
    }

    fn spi_byte(&mut self, byte: u8) {
        self.line(format!("put SPDR, {byte}"));
        if self.random.u8(..5) == 0 {
            // The pins are read on the very cycle of the last edge at 8 MHz, or beside it.
            let nops = self.random.usize(14..18);
            self.line(format!("{} in r17, PINB; call note", "nop; ".repeat(nops)));
        }
        self.meddle(8);
        self.line("call await_spi");
    }

    fn spi_transfer(&mut self) {
        let mode = self.pick(&[0, 0, 0, 0, 0, 0x0c, 0x0c, 0x0c, 0x04, 0x08, 0x20, 0x80]);
        let (rate, doubled) = (self.pick(&[0, 0, 0, 1, 2]), self.pick(&[0, 1, 1]));
        self.line(format!("put SPCR, {}; put SPSR, {doubled}", 0x50 | mode | rate));
        let (target, byte) = (self.random.usize(..SELECTS.len()), self.random.u8(..));
        self.write_port('D', 1 << SELECTS[target] | 1 << DC, 0);
        if self.random.u8(..10) == 0 {
            let other = self.pick(&SELECTS);
            self.write_port('D', 1 << other, 0);
        }
        let bytes: &[u8] = match (target, self.random.u8(..3)) {
            (0, 0) => &[0x2c, byte, 0x81, 0x7e, 0x55, 0xf0, byte],
            (0, 1) => &[self.pick(&[0x09, 0x0a, 0x0c, 0x2e, 0xd3]), 0, 0, 0, 0, 0],
            (0, _) => &[self.pick(&[0x11, 0x29])],
            (1, 0) => &[0x40, 0, 0, 0, 0, 0x95, 0xff, 0xff],
            (1, _) => &[0x48, 0, 0, 1, 0xaa, 0x87, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff],
            (2, 0) => &[0x12, byte, 0x33],
            (2, _) => &[0xee, 0x92, byte | 0x80, 0],
            _ => &[self.pick(&[0x20, 0x0c]), byte, !byte],
        };
        for byte in bytes {
            self.spi_byte(*byte);
            self.write_port('D', 1 << DC, 1 << DC);
        }
        self.write_port('D', 0xff, 0x7c);
    }

    fn twi_job(&mut self, control: u8) {
        self.line(format!("put TWCR, {}", 0x84 | control));
        self.meddle(60);
        self.line("call await_twi");
    }

    fn twi_send(&mut self, byte: u8) {
        self.line(format!("put TWDR, {byte}"));
        self.twi_job(0);
    }

    fn twi_transfer(&mut self) {
        const ACKNOWLEDGE: u8 = 0x40;
        const START: u8 = 0x20;
        let (rate, address) = (self.pick(&[0, 2, 12]), self.pick(&[0x3c, 0x68, 0x27, 0x38, 0x11]));
        self.line(format!("put TWBR, {rate}"));
        self.twi_job(START);
        self.twi_send(address << 1);
        let (register, byte) = (self.pick(&[0x40, 0x75, 0x19, 0xa8]), self.random.u8(..));
        let bytes: &[u8] = match self.random.u8(..3) {
            0 => &[0, 0x8d, 0x14, 0xaf],
            1 => &[register, byte, !byte],
            _ => &[register],
        };
        bytes.iter().for_each(|byte| self.twi_send(*byte));
        if self.random.bool() {
            self.twi_job(START);
            self.twi_send(address << 1 | 1);
            (0..self.random.u8(..3)).for_each(|_| self.twi_job(ACKNOWLEDGE));
            self.twi_job(0);
        }
        // A stop sets no flag, so this waits for as long as it can.
        self.line("put TWCR, 0x94; call await_twi");
        if self.random.u8(..4) == 0 {
            self.line("put TWCR, 0");
        }
    }
}
