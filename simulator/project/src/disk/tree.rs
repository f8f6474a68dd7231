//! Files and folders in memory, with a note of which have changed.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use web_time::UNIX_EPOCH;

use super::Metadata;

/// What is at a path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    File(Arc<[u8]>),
    Folder,
}

/// Its paths start at the root, and hold neither `.` nor `..`.
pub struct Tree {
    /// Each with the number of the change that last touched it.
    entries: BTreeMap<PathBuf, (Entry, u64)>,
    changes: u64,
    changed: BTreeSet<PathBuf>,
}

impl Tree {
    pub const fn new() -> Self {
        Self { entries: BTreeMap::new(), changes: 0, changed: BTreeSet::new() }
    }

    fn get(&self, path: &Path) -> io::Result<(Entry, u64)> {
        let root = path.parent().is_none().then_some((Entry::Folder, 0));
        let missing = || io::Error::new(ErrorKind::NotFound, "no such file or folder");
        self.entries.get(path).cloned().or(root).ok_or_else(missing)
    }

    /// A file's time only tells one change from another.
    pub fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        let (entry, change) = self.get(path)?;
        let len = if let Entry::File(bytes) = &entry { Some(bytes.len() as u64) } else { None };
        let modified = Some(UNIX_EPOCH + Duration::from_micros(change));
        Ok(Metadata {
            is_file: len.is_some(),
            is_dir: len.is_none(),
            len: len.unwrap_or(0),
            modified,
        })
    }

    pub fn read(&self, path: &Path) -> io::Result<Arc<[u8]>> {
        match self.get(path)?.0 {
            Entry::File(bytes) => Ok(bytes),
            Entry::Folder => Err(ErrorKind::IsADirectory.into()),
        }
    }

    fn expect_folder(&self, path: &Path) -> io::Result<()> {
        match self.get(path)?.0 {
            Entry::File(_) => Err(ErrorKind::NotADirectory.into()),
            Entry::Folder => Ok(()),
        }
    }

    /// A path and all below it, in order.
    fn subtree(&self, path: &Path) -> Vec<PathBuf> {
        let later = self.entries.range(path.to_owned()..).map(|(path, _)| path);
        later.take_while(|it| it.starts_with(path)).cloned().collect()
    }

    pub fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        self.expect_folder(folder)?;
        Ok(self.subtree(folder).into_iter().filter(|it| it.parent() == Some(folder)).collect())
    }

    /// Whether a file could be written there.
    pub fn has_place_for(&self, file: &Path) -> io::Result<()> {
        if self.expect_folder(file).is_ok() {
            return Err(ErrorKind::IsADirectory.into());
        }
        self.expect_folder(file.parent().unwrap_or(file))
    }

    pub fn write(&mut self, file: &Path, bytes: &[u8]) -> io::Result<()> {
        self.has_place_for(file)?;
        self.change(file, Some(Entry::File(bytes.into())));
        Ok(())
    }

    pub fn create_dir_all(&mut self, folder: &Path) -> io::Result<()> {
        if self.get(folder).is_err() {
            self.create_dir_all(folder.parent().unwrap_or(folder))?;
            self.change(folder, Some(Entry::Folder));
        }
        self.expect_folder(folder)
    }

    /// Removes a file, or a folder with all that it holds.
    pub fn remove(&mut self, path: &Path) -> io::Result<()> {
        self.get(path)?;
        self.subtree(path).iter().for_each(|path| self.change(path, None));
        Ok(())
    }

    pub fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        let is_folder = self.get(from)?.0 == Entry::Folder;
        if from == to {
            return Ok(());
        } else if is_folder && (to.starts_with(from) || self.get(to).is_ok()) {
            return Err(ErrorKind::AlreadyExists.into());
        }
        self.has_place_for(to)?;
        for path in self.subtree(from) {
            let inside = path.components().skip(from.components().count());
            let entry = self.get(&path)?.0;
            self.change(&to.components().chain(inside).collect::<PathBuf>(), Some(entry));
            self.change(&path, None);
        }
        Ok(())
    }

    fn change(&mut self, path: &Path, entry: Option<Entry>) {
        self.restore(path, entry);
        self.changed.insert(path.to_owned());
    }

    /// Sets or removes one entry as the storage has it, which is not noted as a change.
    pub fn restore(&mut self, path: &Path, entry: Option<Entry>) {
        self.changes += 1;
        let has_new_name = match entry {
            Some(entry) => self.entries.insert(path.to_owned(), (entry, self.changes)).is_none(),
            None => self.entries.remove(path).is_some(),
        };
        let parent = path.parent().and_then(|parent| self.entries.get_mut(parent));
        if let Some((_, change)) = parent.filter(|_| has_new_name) {
            *change = self.changes;
        }
    }

    /// What is now at each path that has changed since the last call.
    pub fn take_changes(&mut self) -> Vec<(PathBuf, Option<Entry>)> {
        let with_entry = |path: PathBuf| {
            let entry = self.entries.get(&path).map(|(entry, _)| entry.clone());
            (path, entry)
        };
        std::mem::take(&mut self.changed).into_iter().map(with_entry).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tree_of(files: &[&str]) -> Tree {
        let mut tree = Tree::new();
        for file in files.iter().map(Path::new) {
            tree.create_dir_all(file.parent().unwrap()).unwrap();
            tree.write(file, file.as_os_str().as_encoded_bytes()).unwrap();
        }
        tree
    }

    #[test]
    fn a_folder_moves_whole_and_leaves_its_namesakes() {
        let mut tree = tree_of(&["/a/b/c", "/a/d", "/a-1/e", "/a.txt"]);
        tree.rename("/a".as_ref(), "/z".as_ref()).unwrap();
        assert_eq!(tree.list("/".as_ref()).unwrap(), ["/a-1", "/a.txt", "/z"].map(PathBuf::from));
        assert_eq!(*tree.read("/z/b/c".as_ref()).unwrap(), *b"/a/b/c");
        assert!(tree.rename("/z".as_ref(), "/a-1".as_ref()).is_err());
        assert!(tree.rename("/z".as_ref(), "/z/b/y".as_ref()).is_err());
    }

    #[test]
    fn a_file_needs_a_folder_and_never_replaces_one() {
        let mut tree = tree_of(&["/a/b"]);
        let mut refusal = |path: &str| tree.write(path.as_ref(), b"").unwrap_err().kind();
        assert_eq!(refusal("/c/d"), ErrorKind::NotFound);
        assert_eq!(refusal("/a/b/c"), ErrorKind::NotADirectory);
        assert_eq!(refusal("/a"), ErrorKind::IsADirectory);
        assert!(tree.create_dir_all("/a/b/c".as_ref()).is_err());
    }

    #[test]
    fn a_write_changes_the_time_of_the_file_and_a_new_name_that_of_its_folder() {
        let mut tree = tree_of(&["/a/b"]);
        let stamps = |tree: &Tree| ["/a", "/a/b"].map(|it| tree.metadata(it.as_ref()).unwrap());
        let [folder, file] = stamps(&tree);
        tree.write("/a/b".as_ref(), b"same").unwrap();
        assert!(stamps(&tree)[0] == folder && stamps(&tree)[1] != file);
        tree.write("/a/c".as_ref(), b"").unwrap();
        assert_ne!(stamps(&tree)[0], folder);
    }

    #[test]
    fn its_changes_rebuild_it() {
        let (mut tree, mut copy) = (tree_of(&["/a/b", "/c/d", "/e"]), Tree::new());
        let mut follow = |tree: &mut Tree| {
            tree.take_changes().into_iter().for_each(|(path, entry)| copy.restore(&path, entry));
        };
        follow(&mut tree);
        tree.remove("/c".as_ref()).unwrap();
        tree.rename("/e".as_ref(), "/a/b".as_ref()).unwrap();
        follow(&mut tree);
        assert_eq!(copy.subtree("/".as_ref()), ["/a", "/a/b"].map(PathBuf::from));
        assert_eq!(*copy.read("/a/b".as_ref()).unwrap(), *b"/e");
        assert_eq!(copy.take_changes(), []);
    }
}
