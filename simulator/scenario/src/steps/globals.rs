//! The globals of a sketch or an ELF.

use std::sync::Arc;

use async_trait::async_trait;
use unosim_board::{Board, Cycles, Image, Status};

use super::{Action, Read};
use crate::format::Node;
use crate::play::{Halt, Player};
use crate::quote;

/// How long a step waits for `main`, which constructors may hold up.
const STARTUP: Cycles = Cycles(1 << 18);

/// How long it waits for the end of a line that is under way.
const LINE: Cycles = Cycles(512);

#[derive(Debug)]
struct Global {
    name: String,
    value: String,
    is_set: bool,
}

/// Reads the `name` and `value` of the step `node`, which sets the global or else checks it.
pub fn read(node: &Node, name: &Node, value: &Node, image: &Image, is_set: bool) -> Read {
    let info = image.debug_info().map_err(|reason| {
        let step = if is_set { "set-variable" } else { "expect-variable" };
        node.mistake(format!("`{step}` can't see inside this firmware")).help(reason)
    })?;
    let (step, chip) =
        (Global { name: name.text()?.into(), value: value.text()?.into(), is_set }, image.chip());
    if !info.leads_through_pointer(&chip, &step.name) {
        let global = info.global(&chip, &step.name).map_err(|cause| name.refused(cause))?;
        let fits = if is_set {
            global.assignment(&step.value).err()
        } else {
            global.equals(&step.value).err()
        };
        fits.map_or(Ok(()), |cause| Err(value.refused(cause)))?;
    }
    Ok(Arc::new(step))
}

#[async_trait(?Send)]
impl Action for Global {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        let Self { name, value, is_set } = self;
        run_while(player, STARTUP, Board::is_before_main).await?;
        run_while(player, LINE, Board::is_in_mid_line).await?;
        if *is_set {
            return player.edit(&|board| board.set_variable(name, value)).await;
        }
        let check = || {
            let (_, info, chip) = player.board().debugged().map_err(|error| error.0)?;
            let global = info.global(chip, name)?;
            let seen = || format!("{name} = {}", quote::shortened(&global.variable().value, 200));
            global.equals(value)?.then_some(()).ok_or_else(seen)
        };
        check().map_err(|seen| Halt::missed(format!("{name} = {value}"), seen))
    }
}

async fn run_while(
    player: &mut Player<'_>,
    most: Cycles,
    is_so: fn(&Board) -> bool,
) -> Result<(), Halt> {
    let deadline = player.board().now() + most;
    while player.board().status() == Status::Running
        && player.board().now() < deadline
        && is_so(player.board())
    {
        player.run_instruction().await?;
    }
    Ok(())
}
