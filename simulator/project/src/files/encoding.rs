//! Telling a text file's encoding.

use std::ops::RangeInclusive;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    EUC_JP, Encoding, ISO_8859_5, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252,
    WINDOWS_1254,
};

use crate::Diagnostic;

/// With fewer characters beyond ASCII than this, a code page is only a guess.
const TELLING_CHARACTERS: usize = 16;

/// How much of a file decides its code page.
const SAMPLE_BYTES: usize = 64 << 10;

/// How lines begin that are comments, in the languages that are read.
const COMMENT_MARKS: [&str; 6] = ["'", "//", "/*", "* ", "# ", ";"];

/// The letters beyond ASCII of languages that are written in Latin letters. The detector knows how
/// likely pairs of letters are, but not that a text keeps to one alphabet.
static ALPHABETS: [(&Encoding, &str); 13] = [
    (WINDOWS_1252, "äöüßé"),
    (WINDOWS_1252, "àâæçéèêëîïôœùûü"),
    (WINDOWS_1252, "áéíñóúü¡¿"),
    (WINDOWS_1252, "àáâãçéêíóôõú"),
    (WINDOWS_1252, "àèéìòù"),
    (WINDOWS_1252, "åäæéöø"),
    (WINDOWS_1250, "ąćęłńóśźż"),
    (WINDOWS_1250, "áčďéěíňóřšťúůýž"),
    (WINDOWS_1250, "áäčďéíĺľňóôŕšťúýž"),
    (WINDOWS_1250, "áéíóöőúüű"),
    (WINDOWS_1250, "čćđšž"),
    (WINDOWS_1250, "ăâîşţ"),
    (WINDOWS_1254, "âçğıi\u{307}îöşü"),
];

/// What text in any of them may have.
const SYMBOLS: &str = "\u{A0}£§©«®°±²³µ·ºª»½×–—‘’“”„•…€";

/// The encoding, and the length of its byte-order mark.
pub fn of(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0))
}

/// A warning if `text` is too short to tell its code page by, and more than comments depend on it.
pub fn guess_warning(encoding: &'static Encoding, text: &str, path: &Path) -> Option<Diagnostic> {
    let telling = text.chars().filter(|c| !c.is_ascii()).count();
    if encoding.output_encoding() == UTF_8 || telling >= TELLING_CHARACTERS {
        return None;
    }
    let is_comment = |line: &str| COMMENT_MARKS.iter().any(|it| line.trim_start().starts_with(it));
    let index = text.lines().position(|line| !line.is_ascii() && !is_comment(line))?;
    let message = format!(
        "this file is not UTF-8, and has too little text to tell its encoding; it is read as {}",
        encoding.name()
    );
    Some(Diagnostic::warning(message).at(path, index + 1).quoting(text).help("save it as UTF-8"))
}

/// The encoding of a file that has no byte-order mark.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let zeros = |first| bytes.iter().skip(first).step_by(2).filter(|byte| **byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if odd > bytes.len() / 4 && even < odd / 4 + 1 {
        UTF_16LE
    } else if even > bytes.len() / 4 && odd < even / 4 + 1 {
        UTF_16BE
    } else if is_meant_as_utf8(bytes) {
        UTF_8
    } else {
        let lines = bytes.split_inclusive(|byte| *byte == b'\n').filter(|line| !line.is_ascii());
        let sample = lines.scan(0, |length, line| {
            *length += line.len();
            (*length - line.len() < SAMPLE_BYTES).then_some(line)
        });
        code_page(&sample.collect::<Vec<_>>().concat())
    }
}

/// A stray byte among UTF-8 is damage to report: read as a code page, all the rest would be garbled.
fn is_meant_as_utf8(bytes: &[u8]) -> bool {
    let (mut whole, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        whole += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        broken += chunk.invalid().len();
    }
    broken == 0 || whole > broken
}

fn code_page(bytes: &[u8]) -> &'static Encoding {
    if reads_as_japanese(bytes) || reads_as_half_width_katakana(bytes) {
        return SHIFT_JIS;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, false);
    let in_region = |domain: Option<&[u8]>| detector.guess(domain, Utf8Detection::Deny);
    let (detected, latin) = (in_region(None), latin_code_pages(bytes));
    let count = bytes.iter().filter(|byte| !byte.is_ascii()).count();
    // Without a letter before an accent, the detector has little to go by.
    let has_context = bytes.windows(2).any(|it| it[0].is_ascii_alphabetic() && !it[1].is_ascii());
    match latin.first() {
        Some(_) if latin.contains(&detected) && has_context => detected,
        Some(first) => first,
        // A word of Chinese or Korean passes for these, which programs are hardly ever saved in.
        None if detected == EUC_JP && count < TELLING_CHARACTERS => in_region(Some(b"cn")),
        None if detected == ISO_8859_5 && count < TELLING_CHARACTERS => in_region(Some(b"kr")),
        None => detected,
    }
}

/// Those in which the text is Latin words in one language's alphabet, the usual one first.
fn latin_code_pages(bytes: &[u8]) -> Vec<&'static Encoding> {
    let fits = |(encoding, letters): &&(&'static Encoding, &str)| {
        let text = encoding.decode_without_bom_handling(bytes).0.to_lowercase();
        let is_known = |c: char| c.is_ascii() || letters.contains(c) || SYMBOLS.contains(c);
        // A word of Greek or Cyrillic may be nothing but such letters.
        let is_latin =
            |word: &str| word.chars().count() < 2 || word.contains(|c: char| c.is_ascii());
        let words = text.split(|c: char| !c.is_alphabetic());
        // A symbol within a word, or in a long run of odd characters, is another alphabet's letter.
        let characters: Vec<_> = text.chars().collect();
        let is_in_word = |three: &[char]| {
            "£³¿º".contains(three[1]) && three[0].is_alphabetic() && three[2].is_alphabetic()
        };
        let is_jumble =
            |run: &str| run.chars().count() > 3 && run.contains(|c| SYMBOLS.contains(c));
        text.chars().all(is_known)
            && !characters.windows(3).any(is_in_word)
            && !text.split(|c: char| c.is_ascii() || c == '\u{A0}').any(is_jumble)
            && words.filter(|word| !is_latin(word)).count() * 8 <= text.split_whitespace().count()
    };
    ALPHABETS.iter().filter(fits).map(|(encoding, _)| *encoding).collect()
}

/// Kana and the usual kanji start with bytes that the other code pages seldom use. An accent and
/// the letter after it can pass for one of them, but not for two.
fn reads_as_japanese(bytes: &[u8]) -> bool {
    let is_usual = |c: &char| {
        ('\u{3000}'..='\u{9FFF}').contains(c)
            && SHIFT_JIS.encode(c.encode_utf8(&mut [0; 4])).0[0] < 0xA0
    };
    SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes).is_some_and(|text| {
        let (usual, others) =
            text.chars().filter(|c| !c.is_ascii()).partition::<Vec<_>, _>(is_usual);
        usual.len() > 2 * others.len()
            && text.chars().zip(text.chars().skip(1)).any(|(a, b)| is_usual(&a) && is_usual(&b))
    })
}

/// These are what a character LCD shows, and the detector does not expect a text of them alone.
fn reads_as_half_width_katakana(bytes: &[u8]) -> bool {
    const SMALL_KANA: RangeInclusive<u8> = 0xA7..=0xB0;
    const VOICING_MARKS: RangeInclusive<u8> = 0xDE..=0xDF;
    let words: Vec<_> = bytes.split(u8::is_ascii).filter(|word| !word.is_empty()).collect();
    let is_spelled_right = |word: &&[u8]| {
        let may_follow = |pair: &[u8]| {
            !VOICING_MARKS.contains(&pair[1]) || matches!(pair[0], 0xB3 | 0xB6..=0xC4 | 0xCA..=0xCE)
        };
        word.iter().all(|byte| (0xA6..=0xDF).contains(byte))
            && !SMALL_KANA.contains(&word[0])
            && !VOICING_MARKS.contains(&word[0])
            && word.windows(2).all(may_follow)
    };
    let all = words.concat();
    // Cyrillic and Greek capitals start at 0xC0. Chinese and Korean come in pairs of bytes, of
    // which Big5's second may be ASCII.
    let is_pairs = words.iter().all(|word| word.len() % 2 == 0)
        && all.iter().filter(|byte| VOICING_MARKS.contains(byte)).count() < 2
        || bytes.windows(2).any(|pair| !pair[0].is_ascii() && (0x40..0x7F).contains(&pair[1]));
    words.iter().all(is_spelled_right)
        && all.len() > 2 * words.len()
        && 6 * all.iter().filter(|byte| **byte < 0xC0).count() >= all.len()
        && !is_pairs
}
