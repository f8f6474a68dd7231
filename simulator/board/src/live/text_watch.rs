//! Ending a run when the board prints something.

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};

use crate::Voice;

/// Looks for texts in the serial output, whatever its CRs. Clones share what it has found.
#[derive(Clone, Debug, Default)]
pub struct TextWatch {
    expected: Option<String>,
    forbidden: Vec<String>,
    hears_interpreter: bool,
    /// As much of the latest output as the longest text.
    recent: VecDeque<u8>,
    found: Arc<OnceLock<Result<(), String>>>,
}

impl TextWatch {
    /// BASIC's own words, such as `OK`, count only if `hears_interpreter`.
    pub fn new(expected: Option<&str>, forbidden: &[String], hears_interpreter: bool) -> Self {
        let plain = |text: &str| text.replace('\r', "");
        let forbidden = forbidden.iter().map(|text| plain(text)).collect();
        Self { expected: expected.map(plain), forbidden, hears_interpreter, ..Self::default() }
    }

    /// Whether it has anything to look for.
    pub fn is_looking(&self) -> bool {
        (self.expected.is_some() || !self.forbidden.is_empty()) && self.found.get().is_none()
    }

    /// Why a run that ends now has failed, if it has.
    pub fn complaint(&self) -> Option<String> {
        match (self.found.get(), &self.expected) {
            (Some(Err(text)), _) => {
                Some(format!("the board printed {text:?}, which --fail-text forbids"))
            }
            (None, Some(text)) => Some(format!("the run ended, and {text:?} was never printed")),
            _ => None,
        }
    }

    pub(super) fn hear(&mut self, byte: u8, voice: Voice) {
        if !self.is_looking()
            || byte == b'\r'
            || (voice != Voice::Program && !self.hears_interpreter)
        {
            return;
        }
        let longest = self.forbidden.iter().chain(&self.expected).map(String::len).max();
        if Some(self.recent.len()) >= longest {
            self.recent.pop_front();
        }
        self.recent.push_back(byte);
        let is_here = |text: &&String| {
            self.recent.iter().rev().copied().take(text.len()).eq(text.bytes().rev())
        };
        let forbidden = self.forbidden.iter().find(is_here).map(|text| Err(text.clone()));
        let found = forbidden.or_else(|| self.expected.iter().find(is_here).map(|_| Ok(())));
        found.into_iter().for_each(|found| _ = self.found.set(found));
    }
}
