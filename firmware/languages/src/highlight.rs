//! Colours for an editor, worked out from one line at a time.

use std::ops::Range;

use crate::{Language, Token, atto, regvm, snh};

/// The pieces of a line as byte ranges, in order. Blanks and mistakes belong to none.
pub fn highlight(language: Language, line: &str) -> Vec<(Range<usize>, Token)> {
    let mut spans = match language {
        Language::Nano7 | Language::Atto | Language::AttoPlus | Language::AttoMinus => {
            atto::highlight(line, language == Language::Nano7)
        }
        Language::Snh => snh::highlight(line),
        Language::RegVm => regvm::highlight(line),
    };
    spans.retain(|(range, _)| !range.is_empty());
    spans
}
