//! A .tar.gz or a .zip with one folder at its top, and no owners or times of this machine.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};
use flate2::Compression;
use flate2::write::GzEncoder;
use zip::write::SimpleFileOptions;
use zip::{DateTime, ZipWriter};

const PLAIN: u32 = 0o644;
const EXECUTABLE: u32 = 0o755;

pub struct Archive {
    writer: Writer,
    top: String,
}

enum Writer {
    Tar(Box<tar::Builder<GzEncoder<File>>>),
    Zip(Box<ZipWriter<File>>),
}

/// Names have `/` between their parts, on every system.
impl Archive {
    pub fn create(path: &Path, top: &str, is_zip: bool) -> Result<Self> {
        let file = File::create(path).with_context(|| format!("can't write {}", path.display()))?;
        let writer = match is_zip {
            true => Writer::Zip(Box::new(ZipWriter::new(file))),
            false => Writer::Tar(Box::new(tar::Builder::new(GzEncoder::new(
                file,
                Compression::default(),
            )))),
        };
        Ok(Self { writer, top: top.into() })
    }

    pub fn add_binary(&mut self, source: &Path, name: &str) -> Result<()> {
        self.add(&read(source)?, name, EXECUTABLE)
    }

    pub fn add_tree(&mut self, source: &Path, name: &str) -> Result<()> {
        if !source.is_dir() {
            return self.add(&read(source)?, name, PLAIN);
        }
        let mut entries = fs::read_dir(source)?.collect::<Result<Vec<_>, _>>()?;
        entries.sort_by_key(fs::DirEntry::file_name);
        entries.iter().try_for_each(|entry| {
            self.add_tree(&entry.path(), &format!("{name}/{}", entry.file_name().display()))
        })
    }

    pub fn add_text(&mut self, text: &[u8], name: &str) -> Result<()> {
        self.add(text, name, PLAIN)
    }

    fn add(&mut self, bytes: &[u8], name: &str, mode: u32) -> Result<()> {
        let name = format!("{}/{name}", self.top);
        match &mut self.writer {
            Writer::Tar(tar) => {
                let mut header = tar::Header::new_gnu();
                header.set_mode(mode);
                header.set_mtime(tar::DETERMINISTIC_TIMESTAMP);
                header.set_size(bytes.len() as u64);
                tar.append_data(&mut header, name, bytes)?;
            }
            Writer::Zip(zip) => {
                let options = SimpleFileOptions::default().last_modified_time(DateTime::default());
                zip.start_file(name, options.unix_permissions(mode))?;
                zip.write_all(bytes)?;
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        match self.writer {
            Writer::Tar(tar) => tar.into_inner()?.finish()?,
            Writer::Zip(zip) => zip.finish()?,
        };
        Ok(())
    }
}

fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("can't read {}", path.display()))
}
