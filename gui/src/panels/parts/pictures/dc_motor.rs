//! A DC motor with a fan, which turns in board time.

use unosim_board::BoardTime;

use super::{METAL, ORANGE, PLASTIC, Picture, Stage};

pub const PICTURE: Picture = Picture::icon(&["dc-motor"], show).called("motor").on_pwm();

/// Slow enough for the eye to see which way it turns.
const DEGREES_A_SECOND: f64 = 540.0;

fn show(stage: &mut Stage) -> String {
    let (speed, now) = (stage.value("speed"), stage.simulation.state.now.seconds());
    let id = stage.ui.make_persistent_id("fan");
    let (then, angle) = stage.ui.data(|data| data.get_temp(id)).unwrap_or((now, 0.0));
    let angle = (angle + (now - then) * speed * DEGREES_A_SECOND) % 360.0;
    stage.ui.data_mut(|data| data.insert_temp(id, (now, angle)));

    stage.disc(0.0, 0.0, 18.0, METAL);
    for blade in [0.0, 120.0, 240.0] {
        stage.hand(angle as f32 + blade, [0.0, 23.0], 8.0, ORANGE);
    }
    stage.disc(0.0, 0.0, 5.5, PLASTIC);
    if speed == 0.0 { "stopped".into() } else { format!("{:+.0}%", speed * 100.0) }
}
