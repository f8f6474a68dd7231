//! Small questions about paths.

use std::path::{Component, Path, PathBuf};

use crate::disk::{self, is_hidden};

/// The parent of a bare file name is empty, which the file system does not take.
pub fn or_current(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

/// What a folder holds, in order and without hidden files.
pub fn children(folder: &Path) -> Vec<PathBuf> {
    let entries = disk::read_dir(or_current(folder)).unwrap_or_default();
    let mut paths: Vec<_> =
        entries.iter().filter_map(|it| Some(folder.join(it.file_name()?))).collect();
    paths.retain(|path| !is_hidden(path));
    paths.sort();
    paths
}

/// The file of this name, which Windows and macOS would find in any letter case.
pub fn file_in(folder: &Path, name: &str) -> Option<PathBuf> {
    let capitalised = name.get(..1)?.to_uppercase() + &name[1..];
    let (stem, extension) = name.rsplit_once('.')?;
    let spellings = [
        name.into(),
        format!("{stem}.{}", extension.to_uppercase()),
        name.to_uppercase(),
        capitalised,
    ];
    spellings.into_iter().map(|name: String| folder.join(name)).find(|path| disk::is_file(path))
}

/// A path as a file gives it, which may have come from Windows.
pub fn resolve(folder: &Path, name: &str) -> PathBuf {
    let path = folder.join(name);
    if name.contains('\\') && !disk::exists(&path) {
        folder.join(name.replace('\\', "/"))
    } else {
        path
    }
}

/// A relative path without `.` and `..`, unless it leads out of its folder.
pub fn within(path: &Path) -> Option<PathBuf> {
    let mut inside = PathBuf::new();
    for component in path.components() {
        match component {
            Component::Normal(name) => inside.push(name),
            Component::CurDir => {}
            Component::ParentDir if inside.pop() => {}
            _ => return None,
        }
    }
    Some(inside)
}

/// The folder and those above it, spelled as the user would.
pub fn upwards(folder: &Path) -> Vec<PathBuf> {
    let real = disk::canonicalize(or_current(folder)).unwrap_or_default();
    let up = |folder: &PathBuf| match folder.parent() {
        Some(parent) if folder.file_name().is_some() && !disk::is_symlink(folder) => {
            Some(parent.into())
        }
        _ => Some(folder.join("..")),
    };
    std::iter::successors(Some(folder.to_owned()), up).take(real.ancestors().count()).collect()
}

/// Whether both name one file that exists.
pub fn is_same(a: &Path, b: &Path) -> bool {
    let real = |path| disk::canonicalize(or_current(path)).ok();
    real(a).is_some_and(|a| Some(a) == real(b))
}
