//! Zip files, in memory. Nothing in one is ever written to a disk.

use std::io::{self, Cursor, Read, Write};
use std::path::Path;
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::text::{decode, has_ending};
use crate::course::{
    Collection, Content, HandedFile, Mark, foreign_by_name, foreign_by_start, is_hidden,
};
use crate::output::json::Fault;
use crate::support::budget::Stop;

const MAX_ENTRIES: usize = 20_000;
const MAX_UNPACKED_BYTES: u64 = 256 << 20;
const MAX_FILE_BYTES: u64 = 64 << 20;
const MAX_DEPTH: usize = 33;
const MAX_NAME_BYTES: usize = 1_024;
/// An export in a zip of its own may hold a student's zip.
const DEEPEST: usize = 2;

type Archive = ZipArchive<Cursor<Shared>>;

#[derive(Clone)]
struct Shared(Arc<Vec<u8>>);

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

/// What is left of the limits, which the zips within a zip share.
#[derive(Clone, Copy)]
struct Allowance {
    entries: usize,
    bytes: u64,
}

pub fn is_archive(path: &Path) -> bool {
    has_ending(path, "zip")
}

/// Lists the files. Each is unpacked when it is read, if it takes no more than `room`.
pub fn unpack(name: &str, bytes: Vec<u8>, room: usize) -> Result<Collection, String> {
    Ok(Collection::new(name, files_in(bytes, &[], room)?))
}

pub(super) fn files_in(
    bytes: Vec<u8>,
    within: &[String],
    room: usize,
) -> Result<Vec<HandedFile>, String> {
    list(bytes, within, 0, &mut Allowance { entries: MAX_ENTRIES, bytes: MAX_UNPACKED_BYTES }, room)
}

fn list(
    bytes: Vec<u8>,
    within: &[String],
    depth: usize,
    left: &mut Allowance,
    room: usize,
) -> Result<Vec<HandedFile>, String> {
    let damaged = |error| format!("it is no zip file, or a damaged one ({error})");
    let too_large = "unpacked, it is larger than the limit of 256 MiB";
    let archive = Archive::new(Cursor::new(Shared(Arc::new(bytes)))).map_err(damaged)?;
    left.entries = left
        .entries
        .checked_sub(archive.len())
        .ok_or("it has more than the limit of 20,000 entries")?;
    let mut files = Vec::new();
    let mut inner = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_data(index).map_err(damaged)?;
        // Many archivers write UTF-8 without saying so.
        let name = match str::from_utf8(entry.name_raw()) {
            Ok(name) => name.into(),
            Err(_) => entry.name().map_err(damaged)?,
        };
        let own: Vec<String> = name
            .split(['/', '\\'])
            .filter(|part| !["", ".", ".."].contains(part))
            .map(|part| part.nfc().collect())
            .collect();
        if own.is_empty() || own.iter().any(|part| is_hidden(part)) {
            continue;
        }
        if own.len() + within.len() > MAX_DEPTH || name.len() > MAX_NAME_BYTES {
            return Err("a path in it passes the limit of 32 folders or 1,024 bytes".into());
        }
        let path = [within, &own].concat();
        let size = entry.size();
        let known = if entry.is_dir() {
            Some(Content::Folder)
        } else if entry.is_symlink() {
            Some(Content::link())
        } else if entry.encrypted() {
            Some(Content::unreadable("it is locked with a password"))
        } else {
            unread(&name, size, room)
        };
        if let Some(content) = known {
            files.push(HandedFile::known(path, content));
            continue;
        }
        left.bytes = left.bytes.checked_sub(size).ok_or(too_large)?;
        if is_archive(Path::new(&*name)) && depth < DEEPEST {
            inner.push((path, index));
        } else {
            let archive = archive.clone();
            let name = name.into_owned();
            files.push(HandedFile::new(path, move || content_of(&name, unpacked(&archive, index))));
        }
    }
    // These come last, and one that passes a limit uses none of it up, so that it costs no other student.
    for (path, index) in inner {
        let mut rest = *left;
        let bytes = unpacked(&archive, index).map_err(|error| error.to_string());
        let listed = bytes.and_then(|bytes| list(bytes, &path, depth + 1, &mut rest, room));
        if listed.is_ok() {
            *left = rest;
        }
        files.extend(in_place_of(path, listed));
    }
    Ok(files)
}

/// What stands for a zip among other files.
pub(super) fn in_place_of(
    path: Vec<String>,
    listed: Result<Vec<HandedFile>, String>,
) -> Vec<HandedFile> {
    match listed {
        Ok(files) if files.is_empty() => vec![HandedFile::known(path, Content::Folder)],
        Ok(files) => files,
        Err(cause) => vec![HandedFile::known(path, Content::unreadable(cause))],
    }
}

/// No more than the size that the entry declares, which is what was counted.
fn unpacked(archive: &Archive, index: usize) -> io::Result<Vec<u8>> {
    let mut archive = archive.clone();
    let entry = archive.by_index(index)?;
    let size = entry.size();
    let mut bytes = Vec::new();
    entry.take(size + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > size {
        return Err(io::Error::other("it is longer than the zip file says"));
    }
    Ok(bytes)
}

/// What a file counts as, if its name and its size are reason not to read it.
pub(super) fn unread(name: &str, size: u64, room: usize) -> Option<Content> {
    /// A file this small may be text that has the wrong ending.
    const SMALL: u64 = 64 << 10;
    if let Some(kind) =
        foreign_by_name(name).filter(|_| size > SMALL && !is_archive(Path::new(name)))
    {
        Some(Content::unreadable(format!("it is {kind}")))
    } else if size > MAX_FILE_BYTES {
        Some(Content::Refused(Mark::Invalid, "it is longer than the limit of 64 MiB".into()))
    } else if size > room.max(1 << 20) as u64 {
        Some(Content::Refused(Mark::Unchecked, Fault::Stopped(Stop::Memory).to_string()))
    } else {
        None
    }
}

pub(super) fn content_of(name: &str, bytes: io::Result<Vec<u8>>) -> Content {
    let bytes = match bytes {
        Ok(bytes) => bytes,
        Err(error) => return Content::unreadable(error),
    };
    if let Some(kind) = foreign_by_start(&bytes) {
        return Content::unreadable(format!("it is {}", foreign_by_name(name).unwrap_or(kind)));
    }
    match decode(Path::new(name), bytes, MAX_FILE_BYTES as usize) {
        Ok(text) => Content::Text(text),
        Err(fault) => Content::unreadable(fault.cause),
    }
}

/// A zip of these names and texts.
pub fn pack(files: &[(String, String)]) -> io::Result<Vec<u8>> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        writer.start_file(name, SimpleFileOptions::DEFAULT)?;
        writer.write_all(text.as_bytes())?;
    }
    Ok(writer.finish()?.into_inner())
}
