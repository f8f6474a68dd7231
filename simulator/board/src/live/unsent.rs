//! Looking ahead in a paused board's serial output.

use atmega328p::Cycles;

use super::Remote;
use super::protocol::Message;

impl Remote {
    /// Has `reply` called with the board's time, and the bytes that the program has printed by then
    /// and that are still to leave the serial port. It does not wait.
    #[doc(hidden)]
    pub fn ask_for_unsent_serial(&self, reply: impl FnOnce(Cycles, Vec<u8>) + Send + 'static) {
        self.post(Message::Call(Box::new(|session| {
            reply(session.board().now(), session.board().unsent_serial());
        })));
    }
}
