//! Text files as people save them: any common encoding, any line ends.

use std::path::Path;

use encoding_rs::Encoding;

use super::{FileError, encoding, read_bytes, write_atomically};
use crate::Diagnostic;

/// The largest program, scenario or HEX file, in mebibytes.
pub const TEXT_LIMIT_MIB: u64 = 4;

/// How a file ends its lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineEnd {
    /// Unix.
    #[default]
    Lf,
    /// Windows.
    CrLf,
    /// Old Macs and serial logs.
    Cr,
}

/// A decoded text file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TextFile {
    /// The text, with LF line ends and no byte-order mark.
    pub text: String,
    /// The line ends that it came with.
    pub line_end: LineEnd,
}

impl TextFile {
    /// Reads UTF-8, UTF-16, or one of the code pages that were usual before them.
    pub fn read(path: &Path) -> Result<Self, FileError> {
        Self::read_noting(path).map(|(file, _)| file)
    }

    /// The same, with a warning if the text is too short to tell its encoding by.
    pub fn read_noting(path: &Path) -> Result<(Self, Option<Diagnostic>), FileError> {
        Self::decode_noting(&read_bytes(path, TEXT_LIMIT_MIB)?, path)
    }

    pub(crate) fn decode_noting(
        bytes: &[u8],
        path: &Path,
    ) -> Result<(Self, Option<Diagnostic>), FileError> {
        let (encoding, mark) = encoding::of(bytes);
        let file = Self::decode_as(encoding, &bytes[mark..]).map_err(|(line, cause)| {
            FileError { line: Some(line), ..FileError::new(path, cause) }
        })?;
        let warning = encoding::guess_warning(encoding, &file.text, path);
        Ok((file, warning))
    }

    /// Decodes a file's bytes, or gives the line at fault and the cause.
    pub fn decode(bytes: &[u8]) -> Result<Self, (usize, String)> {
        let (encoding, mark) = encoding::of(bytes);
        Self::decode_as(encoding, &bytes[mark..])
    }

    fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> Result<Self, (usize, String)> {
        let (raw, damaged) = encoding.decode_without_bom_handling(bytes);
        let line_end = match raw.find(['\r', '\n']).map(|at| &raw[at..]) {
            Some(rest) if rest.starts_with("\r\n") => LineEnd::CrLf,
            Some(rest) if rest.starts_with('\r') => LineEnd::Cr,
            _ => LineEnd::Lf,
        };
        // DOS editors end a file with Ctrl-Z, and converting twice doubles the CR.
        let text = raw.trim_end_matches('\x1A').replace("\r\r\n", "\n");
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let line_of = |at: usize| text[..at].matches('\n').count() + 1;
        if let Some(at) = text.find('\0') {
            return Err((line_of(at), "it holds a NUL byte, so it is not a text file".into()));
        }
        if let Some(at) = text.find(char::REPLACEMENT_CHARACTER).filter(|_| damaged) {
            return Err((line_of(at), format!("this line is not valid {}", encoding.name())));
        }
        Ok(Self { text, line_end })
    }

    /// Writes the text atomically as UTF-8, with the line ends that it came with.
    pub fn write(&self, path: &Path) -> Result<(), FileError> {
        let line_end = match self.line_end {
            LineEnd::Lf => "\n",
            LineEnd::CrLf => "\r\n",
            LineEnd::Cr => "\r",
        };
        write_atomically(path, self.text.replace('\n', line_end).as_bytes())
    }
}

/// The text with control characters spelled out, so that quoting it can't command a terminal.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\t' => safe.push(' '),
            _ if c.is_control() => safe.extend(c.escape_default()),
            _ => safe.push(c),
        }
    }
    safe
}

#[cfg(test)]
mod tests {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1252};

    use super::*;

    fn decoded(bytes: &[u8]) -> String {
        TextFile::decode(bytes).unwrap().text
    }

    #[test]
    fn unicode_is_read_with_or_without_a_mark() {
        let text = "? \"héllo\" ' 日本\n";
        let utf16 = |order: fn(u16) -> [u8; 2], text: &str| -> Vec<u8> {
            text.encode_utf16().flat_map(order).collect()
        };
        for marked in [text.to_owned(), format!("\u{FEFF}{text}")] {
            assert_eq!(decoded(marked.as_bytes()), text);
            assert_eq!(decoded(&utf16(u16::to_le_bytes, &marked)), text);
            assert_eq!(decoded(&utf16(u16::to_be_bytes, &marked)), text);
        }
    }

    #[test]
    fn the_two_code_pages_are_told_apart() {
        for text in ["' ランプを点ける\n", "' 点滅\n"] {
            assert_eq!(decoded(&SHIFT_JIS.encode(text).0), text);
        }
        for text in ["' température 20°C\n", "? “hi”\n", "' größer\n"] {
            assert_eq!(decoded(&WINDOWS_1252.encode(text).0), text);
        }
    }

    #[test]
    fn a_file_is_saved_with_the_line_ends_that_it_came_with() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.bas");
        for bytes in ["A\nB\n", "A\r\nB\r\n", "A\rB\r"] {
            let file = TextFile::decode(bytes.as_bytes()).unwrap();
            assert_eq!(file.text, "A\nB\n");
            file.write(&path).unwrap();
            assert_eq!(std::fs::read_to_string(&path).unwrap(), bytes);
        }
    }

    #[test]
    fn binary_and_damaged_files_are_refused_with_the_line() {
        assert_eq!(TextFile::decode(b"one\ntwo\0\n").unwrap_err().0, 2);
        assert_eq!(TextFile::decode(b"\xEF\xBB\xBFa\nb\n\xFF").unwrap_err().0, 3);
        let stray_byte = ["? \"déjà\"\n' ".as_bytes(), b"\xFF"].concat();
        assert_eq!(TextFile::decode(&stray_byte).unwrap_err().0, 2);
    }
}
