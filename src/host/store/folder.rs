//! Lists what a class has handed in, from a folder, a zip or one file.
//!
//! Links within a folder are never followed, since a link might lead to another student's answer.
//! The result is a `Collection` of `HandedFile`s, each of which is read only when it is graded.
//!
//! `room` is the memory in bytes that one file may take, and `zip_room` what is left for all zips.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use walkdir::{DirEntry, WalkDir};

use super::archive::{content_of, files_in, in_place_of, is_archive, reason_not_to_read, unpack};
use super::text::FileFault;
use crate::course::{Collection, Content, HandedFile, foreign_by_name, is_hidden};

/// Lists the files at a path. Of `memory`, a half is for zips, which are held whole, and a quarter
/// for the file that is being graded.
pub fn collect(path: &Path, memory: usize) -> Result<Collection, FileFault> {
    let room = memory / 4;
    let mut zip_room = memory / 2;
    let whole = path.canonicalize().map_err(|error| FileFault::new(path, error))?;
    let name = whole.file_name().unwrap_or_default().to_string_lossy();
    if path.is_dir() {
        // An unreadable folder further down only gets a row in the gradebook, but an unreadable top
        // folder is an error.
        path.read_dir().map_err(|error| FileFault::new(path, error))?;
        let is_visible = |entry: &DirEntry| !is_hidden(&entry.file_name().to_string_lossy());
        let entries = WalkDir::new(path)
            .min_depth(1)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(is_visible);
        let files = entries.flat_map(|entry| files_at(entry, path, &mut zip_room, room));
        Ok(Collection::new(&name, files.collect()))
    } else if !path.is_file() {
        Err(FileFault::new(path, "it is no folder and no file"))
    } else if is_archive(path) || (foreign_by_name(&name).is_none() && starts_as_zip(path)) {
        let collection = read_zip(path, &mut zip_room).and_then(|bytes| unpack(&name, bytes, room));
        collection.map_err(|cause| FileFault::new(path, cause))
    } else {
        Ok(Collection::of_one(file_at(path, vec![name.into()], room)))
    }
}

/// Whether a file starts with the four bytes that mark a zip, whatever its name is.
fn starts_as_zip(path: &Path) -> bool {
    let mut start = [0; 4];
    File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == *b"PK\x03\x04"
}

/// Reads a whole zip, and takes its size from `room`.
fn read_zip(path: &Path, room: &mut usize) -> Result<Vec<u8>, String> {
    let size = path.metadata().map_err(|error| error.to_string())?.len();
    let left = usize::try_from(size).ok().and_then(|size| room.checked_sub(size));
    *room =
        left.ok_or("it does not fit in half of the memory; unpack it, or give more with --memory")?;
    fs::read(path).map_err(|error| error.to_string())
}

/// Returns the files that one entry of the folder `top` stands for. Only a zip gives several.
fn files_at(
    entry: Result<DirEntry, walkdir::Error>,
    top: &Path,
    zip_room: &mut usize,
    room: usize,
) -> Vec<HandedFile> {
    let path =
        entry.as_ref().map_or_else(|error| error.path().unwrap_or(top), DirEntry::path).to_owned();
    let names: Vec<String> = path
        .strip_prefix(top)
        .unwrap_or(&path)
        .iter()
        .map(|name| name.to_string_lossy().into())
        .collect();
    let content = match entry {
        Err(error) => Content::unreadable(error),
        Ok(entry) if entry.path_is_symlink() && path.is_dir() => {
            Content::Skipped("it is a link to a folder, and links are not followed")
        }
        Ok(entry) if entry.path_is_symlink() => Content::link(),
        Ok(entry) if entry.file_type().is_dir() => Content::Folder,
        Ok(entry) if !entry.file_type().is_file() => Content::Skipped("it is no file"),
        Ok(_) if is_archive(&path) => {
            // A zip that cannot be listed is not kept, and so takes no room.
            let mut left = *zip_room;
            let listed = read_zip(&path, &mut left).and_then(|bytes| files_in(bytes, &names, room));
            if listed.is_ok() {
                *zip_room = left;
            }
            return in_place_of(names, listed);
        }
        Ok(_) => return vec![file_at(&path, names, room)],
    };
    vec![HandedFile::known(names, content)]
}

/// Makes the file that is read from `path`, and has the path `names` in the collection.
fn file_at(path: &Path, names: Vec<String>, room: usize) -> HandedFile {
    let path = path.to_owned();
    HandedFile::new(names, move || {
        let name = path.to_string_lossy();
        let size = path.metadata().map_or(0, |file| file.len());
        reason_not_to_read(&name, size, room).unwrap_or_else(|| content_of(&name, fs::read(&path)))
    })
}
