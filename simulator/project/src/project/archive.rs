//! Unpacking a zip that may be damaged or hostile.

use std::io::{self, BufReader, Read, Seek, Write};
use std::path::{Path, PathBuf};

use zip::ZipArchive;
use zip::result::ZipError;

use crate::disk;
use crate::files::FileError;
use crate::files::paths::within;

const ENTRY_LIMIT: usize = 20_000;
pub const SIZE_LIMIT_MIB: u64 = 256;
const DEPTH_LIMIT: usize = 64;

/// A file that is to be unpacked.
struct Member {
    index: usize,
    path: PathBuf,
    size: u64,
}

/// Unpacks `zip` into the empty `folder`. The whole list is vetted before anything is written.
pub fn unpack(zip: &Path, folder: &Path) -> Result<(), FileError> {
    let refused = |cause| FileError::new(zip, cause);
    let file = disk::open(zip).map_err(|error| FileError::reading(zip, error))?;
    if disk::metadata(zip).is_ok_and(|file| file.len > SIZE_LIMIT_MIB << 20) {
        return Err(refused(format!("it is larger than the limit of {SIZE_LIMIT_MIB} MiB")));
    }
    let mut archive = ZipArchive::new(BufReader::new(file)).map_err(|error| {
        refused(format!("it is not a zip, or is damaged or cut short ({error})"))
    })?;
    let members = members(&mut archive).map_err(refused)?;
    members.iter().try_for_each(|member| extract(&mut archive, member, folder)).map_err(refused)
}

fn members(archive: &mut ZipArchive<impl Read + Seek>) -> Result<Vec<Member>, String> {
    if archive.len() > ENTRY_LIMIT {
        return Err(format!("it holds more than the limit of {ENTRY_LIMIT} files"));
    }
    let (mut members, mut total) = (Vec::new(), 0_u64);
    for index in 0..archive.len() {
        let damaged = |error: ZipError| format!("the zip is damaged ({error})");
        let entry = archive.by_index_raw(index).map_err(damaged)?;
        // Linux and macOS write UTF-8 without saying so, and some Windows tools write backslashes.
        let name = match str::from_utf8(entry.name_raw()) {
            Ok(name) => name.replace('\\', "/"),
            Err(_) => entry.name().map_err(damaged)?.replace('\\', "/"),
        };
        let quoted = crate::diagnostic::escape(&crate::diagnostic::shortened(&name, 200));
        let has_drive = name.as_bytes().get(1) == Some(&b':');
        let Some(path) = within(name.as_ref()).filter(|_| !has_drive && !name.contains('\0'))
        else {
            return Err(format!("its file `{quoted}` has a path that leaves the zip's folder"));
        };
        total = total.saturating_add(entry.size());
        if total > SIZE_LIMIT_MIB << 20 {
            return Err(format!("it unpacks to more than the limit of {SIZE_LIMIT_MIB} MiB"));
        } else if path.components().count() > DEPTH_LIMIT {
            return Err(format!("its folders nest deeper than the limit of {DEPTH_LIMIT} levels"));
        } else if entry.is_symlink() {
            return Err(format!("its file `{quoted}` is a symbolic link; zip the file itself"));
        } else if entry.encrypted() {
            return Err("it is protected by a password; unpack it, and name the folder".into());
        } else if !name.ends_with('/') && !entry.is_dir() && !path.starts_with("__MACOSX") {
            members.push(Member { index, path, size: entry.size() });
        }
    }
    if archive.has_duplicate_names() {
        return Err("it holds two files of one name".into());
    }
    Ok(members)
}

fn extract(
    archive: &mut ZipArchive<impl Read + Seek>,
    Member { index, path, size }: &Member,
    folder: &Path,
) -> Result<(), String> {
    let name = crate::diagnostic::escape_path(path);
    let unwritten = |error: io::Error| format!("cannot unpack its file `{name}`: {error}");
    let damaged = |cause: &dyn ToString| {
        format!("the zip is damaged in its file `{name}` ({})", cause.to_string())
    };
    let mut entry = archive.by_index(*index).map_err(|error| match error {
        ZipError::Io(_) | ZipError::InvalidArchive(_) => damaged(&error),
        _ => format!("cannot unpack its file `{name}` ({error}); unpack it, and name the folder"),
    })?;
    let target = folder.join(path);
    disk::create_dir_all(target.parent().unwrap_or(folder)).map_err(unwritten)?;
    let mut file = disk::create_new(&target).map_err(unwritten)?;
    let (mut buffer, mut left) = (vec![0; 1 << 16], *size);
    loop {
        // Only the stated sizes have been held against the limit.
        match entry.read(&mut buffer).map_err(|error| damaged(&error))? {
            0 if left == 0 => return Ok(()),
            0 => return Err(damaged(&"it is shorter than its stated size")),
            count if count as u64 > left => {
                return Err(damaged(&"it is longer than its stated size"));
            }
            count => {
                file.write_all(&buffer[..count]).map_err(unwritten)?;
                left -= count as u64;
            }
        }
    }
}
