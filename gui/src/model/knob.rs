//! Finding the knob that sets a pin's voltage, and where it must stand for a given one.

use unosim_board::{Input, Volts};
use unosim_circuit::{Circuit, PartState, Probe, Reach, Role};

/// A control must move the pin by more than this to count as its knob.
const LEAST_SWING: Volts = Volts(0.2);
/// Enough halvings for a range of six decades, such as a light sensor's.
const HALVINGS: usize = 36;

/// The input that brings a pin as near to a voltage as a part's control can, if one drives it.
pub fn turn_to(circuit: &Circuit, pin: u8, wanted: Volts) -> Option<Input> {
    let drives_pin = |part: &PartState| {
        let placed = part.placed();
        let is_output = |leg: &_| matches!(placed.role(*leg), Role::Analog | Role::Resistive);
        placed
            .legs()
            .filter(is_output)
            .any(|leg| circuit.netlist().reach(placed, leg) == Reach::Pin(pin))
    };
    let parts = circuit.parts().filter(drives_pin);
    let mut controls =
        parts.flat_map(|part| part.kind().controls.iter().map(move |it| (part.id(), it)));
    controls.find_map(|(part, control)| {
        let mut trial = (!control.is_switch).then(|| circuit.clone())?;
        trial.set_probe(pin, Probe::default());
        let mut volts_at = |value: f64| {
            trial.set_control(part, control.name, value).ok()?;
            trial.pin_volts(pin).map(|volts| volts.0)
        };
        // `low` is the end that gives the lower voltage, which may be the top of the range.
        let (mut low, mut high) = control.range.clone().into_inner();
        let (least, most) = (volts_at(low)?, volts_at(high)?);
        if least > most {
            (low, high) = (high, low);
        }
        let value = match wanted.0 {
            _ if (most - least).abs() < LEAST_SWING.0 => return None,
            volts if volts <= least.min(most) => low,
            // The slider's last count is one short of the supply.
            volts if volts >= least.max(most) - 0.005 => high,
            volts => {
                for _ in 0..HALVINGS {
                    let middle = (low + high) / 2.0;
                    *if volts_at(middle)? < volts { &mut low } else { &mut high } = middle;
                }
                // Five digits keep a recording readable, and are finer than the ADC.
                let rounded = format!("{high:.4e}").parse().ok();
                rounded.filter(|it| control.range.contains(it)).unwrap_or(high)
            }
        };
        Some(Input::Control { part: part.into(), name: control.name.into(), value })
    })
}
