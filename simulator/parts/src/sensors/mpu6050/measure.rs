//! From what the part feels to the words of a sample.

use super::map::*;

/// What the controls say: in g, degrees a second and °C.
#[derive(Clone, Copy, Default)]
pub struct Stimulus {
    pub acceleration: [f64; 3],
    pub rotation: [f64; 3],
    pub celsius: f64,
}

/// Three accelerations, the temperature and three rotations, in the order of their registers.
pub type Sample = [i16; 7];

/// For each full scale.
const COUNTS_PER_G: [f64; 4] = [16_384.0, 8192.0, 4096.0, 2048.0];
const COUNTS_PER_DEGREE_A_SECOND: [f64; 4] = [131.0, 65.5, 32.8, 16.4];

/// Takes a sample. A sensor on standby keeps its last word.
pub fn measure(page: &Page, stimulus: &Stimulus, sample: &mut Sample) {
    for axis in 0..3 {
        let index = usize::from(axis);
        if !page.has(PWR_MGMT_2, 0x20 >> axis) {
            sample[index] = acceleration(page, axis, stimulus.acceleration[index]);
        }
        if !page.has(PWR_MGMT_2, 0x04 >> axis) {
            sample[4 + index] = rotation(page, axis, stimulus.rotation[index]);
        }
    }
    if !page.has(PWR_MGMT_1, TEMP_DIS) {
        sample[3] = ((stimulus.celsius - 36.53) * 340.0).round() as i16;
    }
}

fn full_scale(config: u8) -> usize {
    usize::from(config >> 3 & 3)
}

fn acceleration(page: &Page, axis: u8, mut g: f64) -> i16 {
    // The offset counts at ±16 g, and its lowest bit is no part of it.
    g += f64::from(page.word(XA_OFFS_H + 2 * axis) & !1) / COUNTS_PER_G[3];
    if page.has(ACCEL_CONFIG, 0x80 >> axis) {
        g += 0.34 * (0.92_f64 / 0.34).powf(f64::from(SELF_TEST_CODE - 1) / 30.0);
    }
    (g * COUNTS_PER_G[full_scale(page[ACCEL_CONFIG])]).round() as i16
}

fn rotation(page: &Page, axis: u8, mut speed: f64) -> i16 {
    // The offset counts at ±1000 °/s.
    speed += f64::from(page.word(XG_OFFS_USRH + 2 * axis)) / COUNTS_PER_DEGREE_A_SECOND[2];
    if page.has(GYRO_CONFIG, 0x80 >> axis) {
        let sign = if axis == 1 { -1.0 } else { 1.0 };
        speed += sign * 25.0 * 1.046_f64.powf(f64::from(SELF_TEST_CODE - 1));
    }
    (speed * COUNTS_PER_DEGREE_A_SECOND[full_scale(page[GYRO_CONFIG])]).round() as i16
}
