//! The build profiles of a sketch.yaml.

use std::path::{Path, PathBuf};

use super::libraries;
use super::yaml::Node;
use crate::diagnostic::escape_path;
use crate::files::paths::resolve;
use crate::{Diagnostic, disk};

pub const SKETCH_YAML: &str = "sketch.yaml";

const PLATFORM: &str = "arduino:avr";

/// What a build for the UNO takes from the profile that suits it best.
#[derive(Default)]
pub struct Profile {
    path: PathBuf,
    pub name: String,
    /// The libraries of its `dir:` entries.
    pub folders: Vec<PathBuf>,
    /// Those of the Library Manager.
    pub releases: Vec<Release>,
    core_version: Option<String>,
    /// Whether its versions apply: it is for the UNO's core, and the file has a default profile.
    is_binding: bool,
    pub warnings: Vec<Diagnostic>,
}

pub struct Release {
    pub name: String,
    version: String,
    line: usize,
}

impl Profile {
    /// Without a readable sketch.yaml in the folder, the profile is empty.
    pub fn in_folder(folder: &Path) -> Self {
        let mut paths = [SKETCH_YAML, "sketch.yml"].into_iter().map(|name| folder.join(name));
        let Some(path) = paths.find(|path| disk::is_file(path)) else { return Self::default() };
        match Node::read(&path) {
            Ok(root) => Self::chosen(&root, path),
            Err(error) => {
                let warning = Diagnostic::warning(error.cause).at(path, error.line);
                let warnings = vec![warning.help("the sketch is built without this file")];
                Self { warnings, ..Self::default() }
            }
        }
    }

    fn chosen(root: &Node, path: PathBuf) -> Self {
        let all: Vec<_> = root.get("profiles").into_iter().flat_map(Node::pairs).collect();
        let default = root.text_at("default_profile");
        let has_default = all.iter().any(|(name, _)| Some(*name) == default);
        let board = |profile: &Node| {
            let fqbn = profile.text_at("fqbn")?.strip_prefix(PLATFORM)?.strip_prefix(':')?;
            fqbn.split(':').next().map(String::from)
        };
        let best = all.iter().min_by_key(|(name, profile)| {
            let board = board(profile);
            (board.is_none(), Some(*name) != default, board.as_deref() != Some("uno"))
        });
        let Some((name, node)) = best else { return Self::default() };
        let list = |key| node.get(key).map_or(&[][..], Node::items);
        let platforms = list("platforms").iter().filter_map(|it| it.text_at("platform"));
        let core = platforms.map(with_version).find(|(name, _)| *name == PLATFORM);
        let mut profile = Self {
            path,
            name: (*name).into(),
            core_version: core.map(|(_, version)| version.to_owned()).filter(|it| !it.is_empty()),
            is_binding: has_default && board(node).is_some(),
            ..Self::default()
        };
        list("libraries").iter().for_each(|entry| profile.add_library(entry));
        profile
    }

    fn add_library(&mut self, entry: &Node) {
        let mistake = if let Some(name) = entry.text_at("dir") {
            let folder = resolve(self.path.parent().unwrap_or(&self.path), name);
            match disk::absolute(&folder) {
                Ok(whole) if disk::is_dir(&whole) => return self.folders.push(whole),
                _ => format!("there is no folder {}", escape_path(&folder)),
            }
        } else if let Some(text) = entry.text().or_else(|| entry.text_at("dependency")) {
            let (name, version) = with_version(text);
            let release = Release { name: name.into(), version: version.into(), line: entry.line };
            return self.releases.push(release);
        } else {
            "a library is written as `Name (1.2.3)` or `dir: FOLDER`".into()
        };
        self.warnings.push(Diagnostic::warning(mistake).at(&self.path, entry.line));
    }

    /// A sketch.yaml for the copy, if there are versions that arduino-cli should keep to. Under a
    /// profile it ignores `--library`, so the libraries of these `folders` are listed too.
    ///
    /// An index's address is left out: the UNO's core needs none, and a stranger's could install
    /// any program as the compiler.
    pub fn for_cli(&self, folders: &[PathBuf]) -> Option<String> {
        if !self.is_binding || self.core_version.is_none() && self.releases.is_empty() {
            return None;
        }
        let quoted = |text: &str| serde_json::Value::from(text).to_string();
        let pinned = |name: &str, version: &str| match version {
            "" => quoted(name),
            _ => quoted(&format!("{name} ({version})")),
        };
        let core = pinned(PLATFORM, self.core_version.as_deref().unwrap_or_default());
        let mut text = format!(
            "default_profile: uno\nprofiles:\n  uno:\n    fqbn: {PLATFORM}:uno\n    platforms:\n      \
             - platform: {core}\n    libraries:\n"
        );
        for library in folders.iter().flat_map(|folder| libraries::libraries_in(folder)) {
            text += &format!("      - dir: {}\n", quoted(&library.to_string_lossy()));
        }
        for Release { name, version, .. } in &self.releases {
            text += &format!("      - {}\n", pinned(name, version));
        }
        Some(text)
    }

    /// A warning for each library that is `installed`, but not in the profile's version.
    pub fn other_versions(&self, installed: &[PathBuf]) -> Vec<Diagnostic> {
        let warning = |Release { name, version, line }: &Release| {
            let library = installed.iter().find(|it| libraries::is_named(it, name))?;
            let other = libraries::property(library, "version")?;
            let message =
                format!("`{name}` is used in the installed version {other}, not {version}");
            (!version.is_empty() && other != *version)
                .then(|| Diagnostic::warning(message).at(&self.path, *line))
        };
        self.releases.iter().filter(|_| self.is_binding).filter_map(warning).collect()
    }
}

/// Splits `Name (1.2.3)`.
fn with_version(text: &str) -> (&str, &str) {
    text.strip_suffix(')').and_then(|text| text.rsplit_once(" (")).unwrap_or((text, ""))
}

#[cfg(test)]
mod tests {
    use super::*;

    const PROFILES: &str = "\
profiles:
  esp:
    fqbn: esp32:esp32:esp32
    libraries: [Radio (1.0.0)]
  nano:
    fqbn: arduino:avr:nano:cpu=atmega328old
    libraries: &shared
      - Tea Pot (2.0.1)
      - dependency: Cup (0.1.0)
  board:
    fqbn: arduino:avr:uno
    platforms:
      - platform: arduino:avr (1.8.6)
        platform_index_url: file:///index.json
    libraries: *shared
";

    fn profile(text: &str) -> Profile {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(SKETCH_YAML), text).unwrap();
        Profile::in_folder(folder.path())
    }

    #[test]
    fn the_default_profile_is_taken_unless_it_is_for_another_core() {
        for (default, chosen) in [("nano", "nano"), ("esp", "board"), ("", "board")] {
            assert_eq!(profile(&format!("{PROFILES}default_profile: {default}")).name, chosen);
        }
    }

    #[test]
    fn arduino_cli_gets_the_versions_only_where_it_would_use_a_profile() {
        let text = profile(&format!("{PROFILES}default_profile: esp")).for_cli(&[]).unwrap();
        let end = "- platform: \"arduino:avr (1.8.6)\"\n    libraries:\n      \
                   - \"Tea Pot (2.0.1)\"\n      - \"Cup (0.1.0)\"\n";
        assert!(text.ends_with(end), "{text}");
        assert_eq!(profile(PROFILES).for_cli(&[]), None);
        let (foreign, _) = PROFILES.split_once("  nano").unwrap();
        assert_eq!(profile(&format!("{foreign}default_profile: esp")).for_cli(&[]), None);
    }

    #[test]
    fn a_mistake_is_a_warning_at_its_line() {
        let deep = "[".repeat(200);
        let libraries = "profiles:\n  a:\n    libraries:\n";
        for (text, line) in [
            ("profiles:\n  a: b: c\n", 2),
            (&deep, 1),
            (&format!("{libraries}      - dir: gone\n"), 4),
            (&format!("{libraries}      - A\n      - folder: x\n"), 5),
        ] {
            let lines: Vec<_> = profile(text).warnings.iter().map(|it| it.line).collect();
            assert_eq!(lines, [Some(line)], "{text}");
        }
    }
}
