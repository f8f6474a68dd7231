//! An FT6206 touch controller, with one finger.

use unosim_circuit::bus::{I2c, I2cEvent};
use unosim_circuit::{Context, Leg};

const ADDRESS: u8 = 0x38;
const TOUCH_COUNT: usize = 0x02;
/// Each point has an event with X, an identity with Y, a weight and an area.
const FIRST_POINT: usize = 0x03;
const SECOND_POINT: usize = 0x09;
const POINT_SIZE: usize = 6;

/// The events, in a point's first byte.
const PRESS_DOWN: u8 = 0x00;
const LIFT_UP: u8 = 0x40;
const CONTACT: u8 = 0x80;
const EVENT: u8 = 0xc0;

/// The registers that do not start at zero: thresholds, periods, gestures and identities.
const DEFAULTS: [(usize, u8); 16] = [
    (0x80, 0x80),
    (0x86, 0x01),
    (0x87, 0x0a),
    (0x88, 0x0e),
    (0x89, 0x28),
    (0x91, 0x0a),
    (0x92, 0x19),
    (0x93, 0x19),
    (0x94, 0x19),
    (0x95, 0x19),
    (0x96, 0x32),
    (0xa3, 0x06),
    (0xa4, 0x01),
    (0xa8, 0x11),
    (0xaf, 0x01),
    (0xbc, 0x01),
];

#[derive(Clone)]
pub(super) struct Touch {
    pub i2c: I2c,
    registers: [u8; 256],
    /// The registers as they were when the read began, so that no point is torn.
    report: [u8; 256],
    pointer: u8,
    wants_pointer: bool,
}

impl Touch {
    pub fn new(sda: Leg, scl: Leg) -> Self {
        let mut registers = [0; 256];
        registers[FIRST_POINT..SECOND_POINT + POINT_SIZE].fill(0xff);
        DEFAULTS.into_iter().for_each(|(register, value)| registers[register] = value);
        let i2c = I2c::new(sda, scl, ADDRESS);
        Self { i2c, registers, report: registers, pointer: 0, wants_pointer: false }
    }

    pub fn set_finger(&mut self, place: Option<[u16; 2]>) {
        let was_down = self.registers[TOUCH_COUNT] != 0;
        self.registers[TOUCH_COUNT] = place.is_some().into();
        let point = &mut self.registers[FIRST_POINT..SECOND_POINT];
        if let Some([[x_high, x_low], [y_high, y_low]]) = place.map(|it| it.map(u16::to_be_bytes)) {
            let event = if was_down { CONTACT } else { PRESS_DOWN };
            point.copy_from_slice(&[event | x_high, x_low, y_high, y_low, 0, 0]);
        } else if was_down {
            point[0] = point[0] & !EVENT | LIFT_UP;
        }
    }

    #[inline]
    pub fn poll(&mut self, context: &mut Context) {
        let register = usize::from(self.pointer);
        match self.i2c.poll(context) {
            Some(I2cEvent::WriteStarted) => self.wants_pointer = true,
            Some(I2cEvent::ReadStarted) => self.report = self.registers,
            Some(I2cEvent::Received(byte)) if self.wants_pointer => {
                (self.pointer, self.wants_pointer) = (byte, false);
            }
            Some(I2cEvent::Received(byte)) => {
                if matches!(register, 0x00 | 0x80..=0x96 | 0xa4 | 0xa5 | 0xbc) {
                    self.registers[register] = byte;
                }
                self.pointer = self.pointer.wrapping_add(1);
            }
            Some(I2cEvent::Requested) => {
                self.i2c.send(context, self.report[register]);
                if register == FIRST_POINT && self.registers[register] & EVENT == PRESS_DOWN {
                    self.registers[register] |= CONTACT;
                }
                self.pointer = self.pointer.wrapping_add(1);
            }
            _ => {}
        }
    }
}
