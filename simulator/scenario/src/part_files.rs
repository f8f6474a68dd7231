//! Reading the files that a memory card starts with. The card gets copies, and writes none back.

use std::path::{Path, PathBuf};

use unosim_circuit::{Diagram, Files, Part};
use unosim_project::files::{extension, read_bytes, resolve};
use unosim_project::{Place, disk};

use crate::limits::{CARD_FILES, CARD_MIB};

/// What a project is made of, and so is no data of its own.
const PROJECT_EXTENSIONS: [&str; 18] = [
    "bas", "c", "cc", "cpp", "elf", "h", "hex", "hpp", "ini", "ino", "md", "pde", "s", "toml",
    "wasm", "yaml", "yml", "zip",
];
const PROJECT_ENDINGS: [&str; 4] =
    ["diagram.json", ".chip.json", "libraries.txt", "wokwi-project.txt"];

/// Gives each card in a diagram its files, or the reason why they can't be read.
pub(crate) fn load_drawn(diagram: &mut Diagram, path: &Path) {
    let holds_files =
        |part: &&Part| part.kind(unosim_parts::kinds()).is_some_and(|kind| kind.has_files());
    let ids: Vec<_> =
        diagram.parts().iter().filter(holds_files).map(|it| it.id().to_owned()).collect();
    let mut loader = Loader::default();
    for id in ids {
        let Some(part) = diagram.part_mut(&id) else { continue };
        match loader.drawn(part.named_files(), path) {
            Ok(files) => part.set_files(files),
            Err(why) => part.set_files_error(why),
        }
    }
}

/// The files that a scenario in `folder` names.
pub(crate) fn load_declared(names: &[String], folder: &Path) -> Result<Files, String> {
    let mut files = Files::default();
    let mut loader = Loader::default();
    names.iter().try_for_each(|name| loader.add_named(&mut files, &resolve(folder, name)))?;
    Ok(files)
}

/// Counts what has been read.
#[derive(Default)]
struct Loader {
    entries: usize,
    bytes: usize,
}

impl Loader {
    fn drawn(&mut self, names: Option<Vec<String>>, diagram: &Path) -> Result<Files, String> {
        let place = Place::of(diagram).map_err(|error| error.to_string())?;
        let folder = Path::new(".").join(place.real().parent().unwrap_or(Path::new("")));
        let real_folder = disk::canonicalize(&folder).map_err(|error| unread(&folder, error))?;
        // A diagram may be a stranger's, and is used without being asked for.
        let leaves =
            |path: &Path| disk::canonicalize(path).is_ok_and(|it| !it.starts_with(&real_folder));
        let mut files = Files::default();
        if let Some(names) = names {
            for name in names {
                let path = resolve(&folder, &name);
                if leaves(&path) {
                    return Err(format!("`{name}` is outside the diagram's folder"));
                }
                self.add_named(&mut files, &path).map_err(|why| place.with_names(&why))?;
            }
        } else {
            for path in children(&folder)?.iter().filter(|it| is_data(it) && !leaves(it)) {
                let advice = |why| format!("{why}; name its files in the attribute `files`");
                self.add_named(&mut files, path).map_err(advice)?;
            }
        }
        Ok(files)
    }

    /// A file goes into the card's top folder, and so does all that is in a folder.
    fn add_named(&mut self, files: &mut Files, path: &Path) -> Result<(), String> {
        let place = Place::of(path).map_err(|error| error.to_string())?;
        let is_zip_itself = Place::zip_of(path) == Some(path);
        let real = if is_zip_itself { path } else { place.real() };
        files.add_source(if is_zip_itself { path.into() } else { place.name_of(real) });
        if disk::is_dir(real) {
            self.add_folder(files, real, "")
        } else {
            self.add(files, real, "")
        }
    }

    fn add_folder(&mut self, files: &mut Files, folder: &Path, prefix: &str) -> Result<(), String> {
        children(folder)?.iter().try_for_each(|path| {
            if disk::is_symlink(path) {
                return Err(format!("{} is a symbolic link", path.display()));
            }
            self.add(files, path, prefix)
        })
    }

    fn add(&mut self, files: &mut Files, path: &Path, prefix: &str) -> Result<(), String> {
        let metadata = disk::metadata(path).map_err(|error| unread(path, error))?;
        let name = format!("{prefix}{}", path.file_name().unwrap_or_default().to_string_lossy());
        self.entries += 1;
        if self.entries > CARD_FILES {
            return Err(format!("they pass the limit of {CARD_FILES} files and folders"));
        }
        if metadata.is_dir {
            files.add_folder(&name);
            return self.add_folder(files, path, &format!("{name}/"));
        }
        if !metadata.is_file {
            return Err(format!("{} is neither a file nor a folder", path.display()));
        }
        if files.contains(&name) {
            return Err(format!("two of them would be `{name}`"));
        }
        let bytes = read_bytes(path, CARD_MIB as u64).map_err(|error| error.to_string())?;
        self.bytes += bytes.len();
        if self.bytes > CARD_MIB << 20 {
            return Err(format!("they pass the limit of {CARD_MIB} MiB"));
        }
        files.add(&name, bytes);
        Ok(())
    }
}

/// What a folder holds, in order and without hidden files.
fn children(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let mut paths = disk::read_dir(folder).map_err(|error| unread(folder, error))?;
    paths.retain(|path| !path.file_name().unwrap_or_default().as_encoded_bytes().starts_with(b"."));
    paths.sort();
    Ok(paths)
}

fn is_data(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    disk::is_file(path)
        && !PROJECT_EXTENSIONS.contains(&&*extension(path))
        && !PROJECT_ENDINGS.iter().any(|ending| name.ends_with(ending))
}

fn unread(path: &Path, error: std::io::Error) -> String {
    format!("{}: {error}", path.components().collect::<PathBuf>().display())
}
