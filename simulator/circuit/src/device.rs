//! How a part behaves.

use std::any::Any;

use unosim_units::Cycles;

use crate::bus::{I2c, Spi};
use crate::{Context, Pixels};

/// The behaviour and the state of one part.
///
/// A device must be deterministic: it depends on nothing but its [`Settings`](crate::Settings) and
/// what its [`Context`] tells it, and a clone goes on exactly as the original does. Snapshots,
/// rewinding and replays rest on that.
#[allow(unused_variables, reason = "the names document the defaults")]
pub trait Device: Any + Send + Sync + dyn_clone::DynClone {
    /// Its power has come on. By default this is [`Device::legs_changed`].
    fn start(&mut self, context: &mut Context) {
        self.legs_changed(context);
    }

    /// The voltage of a leg has changed, or a diode has begun or ceased to conduct. All that
    /// changed at once comes in one call.
    fn legs_changed(&mut self, context: &mut Context) {}

    /// The time that it gave to [`Context::wake_at`] has come.
    fn wake(&mut self, context: &mut Context) {}

    /// A control has been set. By default this is [`Device::legs_changed`].
    fn control_moved(&mut self, context: &mut Context, name: &str) {
        self.legs_changed(context);
    }

    /// Its power has gone off. Its outputs let go by themselves, but its links stay.
    fn stop(&mut self, context: &mut Context) {}

    /// One of its kind's readings.
    fn reading(&self, name: &str, now: Cycles) -> f64 {
        0.0
    }

    /// The rows of text that it shows.
    fn text(&self, now: Cycles) -> Option<Vec<String>> {
        None
    }

    /// What it shows, with one pixel for each dot or LED. A pixel that is off is black.
    fn pixels(&self, now: Cycles) -> Option<Pixels> {
        None
    }

    /// The picture that `take-screenshot` saves. By default this is [`Device::pixels`].
    fn screenshot(&self, now: Cycles) -> Option<Pixels> {
        self.pixels(now)
    }

    /// Its end of an SPI bus, if whole bytes may pass to it without their edges. Nothing else in
    /// the device may then look at that end's legs. What a byte makes it do, at once or in a wake,
    /// must give no warning and move no wired leg but by its reply.
    #[doc(hidden)]
    fn spi(&self) -> Option<&Spi> {
        None
    }

    /// Its end of an I²C bus, if nothing else in it minds the edges within a byte.
    #[doc(hidden)]
    fn i2c(&self) -> Option<&I2c> {
        None
    }

    /// A file that it holds now, or why there is none. The reason follows the part's id.
    #[doc(hidden)]
    fn file(&self, path: &str) -> Result<Vec<u8>, String> {
        Err("holds no files".into())
    }

    /// What `expect-register` sees, if its kind has registers.
    #[doc(hidden)]
    fn register(&self, address: u8) -> u8 {
        0
    }

    /// What `set-register` does, if its kind has registers.
    #[doc(hidden)]
    fn set_register(&mut self, address: u8, value: u8) {}
}

dyn_clone::clone_trait_object!(Device);
