//! Reads and writes zip files, in memory. No file from a zip is ever written to a disk.
//!
//! A zip comes from students, so it may be damaged or unpack to far more than its size. Its entries
//! are therefore counted against limits by the sizes that they declare, and none is read past that
//! size. A zip within a zip is listed as a folder.
//!
//! The result is a list of `HandedFile`s, each a path with its `Content`: a text, or the reason why
//! there is none. Throughout, `room` is the memory in bytes that one unpacked file may take.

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
/// A path may have 32 folders and the name of the file.
const MAX_PATH_NAMES: usize = 33;
const MAX_NAME_BYTES: usize = 1_024;
/// How many levels of zips within the zip are opened. A course system's zip may have been zipped
/// again, and may itself hold a student's zip.
const MAX_NESTING: usize = 2;

type Archive = ZipArchive<Cursor<SharedBytes>>;

/// The bytes of a zip. They are shared, so that each file can cheaply keep the archive to read
/// from.
#[derive(Clone)]
struct SharedBytes(Arc<Vec<u8>>);

impl AsRef<[u8]> for SharedBytes {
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

/// Lists the files of a zip. Each is unpacked only when it is read.
pub fn unpack(name: &str, bytes: Vec<u8>, room: usize) -> Result<Collection, String> {
    Ok(Collection::new(name, files_in(bytes, &[], room)?))
}

/// Lists the files of a zip that lies at the path `within`, with limits of its own.
pub(super) fn files_in(
    bytes: Vec<u8>,
    within: &[String],
    room: usize,
) -> Result<Vec<HandedFile>, String> {
    let nesting = 0;
    let mut left = Allowance { entries: MAX_ENTRIES, bytes: MAX_UNPACKED_BYTES };
    list(bytes, within, nesting, &mut left, room)
}

/// Lists the files of a zip that lies at the path `within`, inside `nesting` other zips, and takes
/// their number and size from `left`.
fn list(
    bytes: Vec<u8>,
    within: &[String],
    nesting: usize,
    left: &mut Allowance,
    room: usize,
) -> Result<Vec<HandedFile>, String> {
    let damaged = |error| format!("it is no zip file, or a damaged one ({error})");
    let too_large = "unpacked, it is larger than the limit of 256 MiB";
    let archive = Archive::new(Cursor::new(SharedBytes(Arc::new(bytes)))).map_err(damaged)?;
    left.entries = left
        .entries
        .checked_sub(archive.len())
        .ok_or("it has more than the limit of 20,000 entries")?;
    let mut files = Vec::new();
    let mut inner_zips = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_data(index).map_err(damaged)?;
        // Many archivers write UTF-8 without saying so.
        let name = match str::from_utf8(entry.name_raw()) {
            Ok(name) => name.into(),
            Err(_) => entry.name().map_err(damaged)?,
        };
        let inner_path = path_of(&name);
        if inner_path.is_empty() || inner_path.iter().any(|part| is_hidden(part)) {
            continue;
        }
        if inner_path.len() + within.len() > MAX_PATH_NAMES || name.len() > MAX_NAME_BYTES {
            return Err("a path in it passes the limit of 32 folders or 1,024 bytes".into());
        }
        let path = [within, &inner_path].concat();
        let size = entry.size();
        // Some entries can be judged without unpacking them.
        let known = if entry.is_dir() {
            Some(Content::Folder)
        } else if entry.is_symlink() {
            Some(Content::link())
        } else if entry.encrypted() {
            Some(Content::unreadable("it is locked with a password"))
        } else {
            reason_not_to_read(&name, size, room)
        };
        if let Some(content) = known {
            files.push(HandedFile::known(path, content));
            continue;
        }
        // The entry is charged now, by its declared size. An ordinary file gets a closure that
        // unpacks it when its content is wanted. A zip is put aside, to be listed below.
        left.bytes = left.bytes.checked_sub(size).ok_or(too_large)?;
        if is_archive(Path::new(&*name)) && nesting < MAX_NESTING {
            inner_zips.push((path, index));
        } else {
            let archive = archive.clone();
            let name = name.into_owned();
            files.push(HandedFile::new(path, move || content_of(&name, unpacked(&archive, index))));
        }
    }
    // The inner zips come last. An inner zip that exceeds a limit is charged nothing, so that it
    // costs no other student their answers.
    for (path, index) in inner_zips {
        let mut rest = *left;
        let bytes = unpacked(&archive, index).map_err(|error| error.to_string());
        let listed = bytes.and_then(|bytes| list(bytes, &path, nesting + 1, &mut rest, room));
        if listed.is_ok() {
            *left = rest;
        }
        files.extend(in_place_of(path, listed));
    }
    Ok(files)
}

/// Splits an entry's name into a path that leads nowhere outside. Accents are composed, since macOS
/// writes them apart from their letters.
fn path_of(name: &str) -> Vec<String> {
    let parts = name.split(['/', '\\']).filter(|part| !["", ".", ".."].contains(part));
    parts.map(|part| part.nfc().collect()).collect()
}

/// Returns what stands for a zip among other files: its files, or else an empty folder or an
/// unreadable file, so that its student still gets a row in the gradebook.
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

/// Unpacks one entry. It fails if there is more than the declared size, which is what was counted.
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

/// Returns what a file counts as, if its name or its size is reason not to read it. A *foreign*
/// file is of a kind that germane cannot read, such as a PDF. The `Mark` of a refused file is its
/// grade: `Invalid` counts it as wrong, and `Unchecked` says only that a limit stopped the check.
pub(super) fn reason_not_to_read(name: &str, size: u64, room: usize) -> Option<Content> {
    /// A file this small may be text that has the wrong ending.
    const SMALL: u64 = 64 << 10;
    if size > SMALL
        && !is_archive(Path::new(name))
        && let Some(kind) = foreign_by_name(name)
    {
        Some(Content::unreadable(format!("it is {kind}")))
    } else if size > MAX_FILE_BYTES {
        Some(Content::Refused(Mark::Invalid, "it is longer than the limit of 64 MiB".into()))
    // A file of up to 1 MiB is read however little memory is allowed.
    } else if size > room.max(1 << 20) as u64 {
        Some(Content::Refused(Mark::Unchecked, Fault::Stopped(Stop::Memory).to_string()))
    } else {
        None
    }
}

/// Turns the bytes of a handed-in file into its text, or into the reason why it has none.
pub(super) fn content_of(name: &str, bytes: io::Result<Vec<u8>>) -> Content {
    let bytes = match bytes {
        Ok(bytes) => bytes,
        Err(error) => return Content::unreadable(error),
    };
    // The first bytes decide whether the file is foreign. Its ending is preferred for naming the
    // kind.
    if let Some(kind) = foreign_by_start(&bytes) {
        return Content::unreadable(format!("it is {}", foreign_by_name(name).unwrap_or(kind)));
    }
    match decode(Path::new(name), bytes, MAX_FILE_BYTES as usize) {
        Ok(text) => Content::Text(text),
        Err(fault) => Content::unreadable(fault.cause),
    }
}

/// Makes a zip of files, each given as its name and its text.
pub fn pack(files: &[(String, String)]) -> io::Result<Vec<u8>> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        writer.start_file(name, SimpleFileOptions::DEFAULT)?;
        writer.write_all(text.as_bytes())?;
    }
    Ok(writer.finish()?.into_inner())
}
