//! One direction of the serial port as levels on a wire, for engines that move only whole bytes.

use std::collections::VecDeque;

use atmega328p::Cycles;

/// A start bit, eight data bits and a stop bit.
pub(super) const FRAME_BITS: u64 = 10;

#[derive(Clone, Copy)]
struct Frame {
    start: Cycles,
    bit: Cycles,
    byte: u8,
}

impl Frame {
    fn end(&self) -> Cycles {
        self.start + Cycles(FRAME_BITS * self.bit.0)
    }
}

/// The frames that are on the wire or queued for it.
#[derive(Clone, Default)]
pub(super) struct SerialLine {
    frames: VecDeque<Frame>,
    pub free_at: Cycles,
}

impl SerialLine {
    /// Queues a frame that starts no earlier than `earliest`, with bits of this length.
    pub fn send(&mut self, earliest: Cycles, bit: Cycles, byte: u8) {
        let frame = Frame { start: self.free_at.max(earliest), bit, byte };
        self.frames.push_back(frame);
        self.free_at = frame.end();
    }

    /// When the oldest frame is complete.
    pub fn next_arrival(&self) -> Cycles {
        self.frames.front().map_or(Cycles::MAX, Frame::end)
    }

    pub fn bytes(&self) -> impl Iterator<Item = u8> {
        self.frames.iter().map(|frame| frame.byte)
    }

    pub fn take_arrived(&mut self, now: Cycles) -> Option<u8> {
        self.frames.pop_front_if(|frame| frame.end() <= now).map(|frame| frame.byte)
    }

    pub fn is_high(&self, at: Cycles) -> bool {
        let frame = self.frames.iter().find(|frame| (frame.start..frame.end()).contains(&at));
        frame.is_none_or(|frame| {
            let bits = 0x200 | u16::from(frame.byte) << 1;
            bits >> ((at - frame.start).0 / frame.bit.0) & 1 == 1
        })
    }

    /// The next start of a bit, where the level may change.
    pub fn next_bit(&self, after: Cycles) -> Cycles {
        match self.frames.iter().find(|frame| frame.end() > after) {
            None => Cycles::MAX,
            Some(frame) if frame.start > after => frame.start,
            Some(Frame { start, bit, .. }) => {
                *start + Cycles(((after - *start).0 / bit.0 + 1) * bit.0)
            }
        }
    }
}
