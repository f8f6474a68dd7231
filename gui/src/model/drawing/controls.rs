//! Keeping knobs and switches where the user has put them while the circuit is given anew.

use std::sync::Arc;

use unosim_circuit::{Circuit, Netlist, PartState};

/// `drawn`, with each control starting at what `value` says of it on the board. The board was made
/// from `before`; a control whose start the user has edited since then keeps that start.
pub fn carry_controls(
    drawn: &Arc<Netlist>,
    before: &Netlist,
    board: &Circuit,
    value: fn(PartState, &str) -> Option<f64>,
) -> Arc<Netlist> {
    let mut moves = Vec::new();
    for part in drawn.parts() {
        let state = board.part(&part.id).filter(|state| state.kind() == part.kind);
        let Some((old, state)) = before.part(&part.id).zip(state) else { continue };
        for name in part.kind.controls.iter().map(|control| control.name) {
            let start = part.start_of(name);
            if old.start_of(name) == start && value(state, name) != start {
                moves.extend(value(state, name).map(|value| (&part.id, name, value)));
            }
        }
    }
    if moves.is_empty() {
        return Arc::clone(drawn);
    }
    let mut diagram = drawn.diagram().clone();
    for (id, name, value) in moves {
        diagram.part_mut(id).into_iter().for_each(|part| part.set_attr(name, value));
    }
    unosim_parts::compile(diagram).map_or_else(|_| Arc::clone(drawn), Arc::new)
}
