//! Finds what a path to write to really names: a file, or a stream that must not be replaced.
//!
//! A file is saved by renaming a new one over it. Done to a symbolic link, that would replace the
//! link, and for `/dev/stdout` or a named pipe it makes no sense. So links are followed to their
//! end first, and anything but a plain file is opened to be written to directly.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The longest chain of symbolic links that is followed, as in Linux.
const MOST_LINKS: usize = 40;

/// What a path names, once its links are followed.
pub enum WriteDestination {
    /// A device, a pipe or an open descriptor.
    Stream(Box<dyn Write>),
    /// A plain file, or the place for a new one. It is never a link.
    File(PathBuf),
}

impl WriteDestination {
    /// Follows the links from a path. If it leads to a stream, that is opened.
    pub fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        // One link at a time, since `canonicalize` fails on a dangling one and sees through a
        // descriptor.
        for _ in 0..=MOST_LINKS {
            #[cfg(unix)]
            if let Some(stream) = descriptor(&path)? {
                return Ok(Self::Stream(stream));
            }
            if path.is_symlink() {
                path = folder_of(&path).join(fs::read_link(&path)?);
            } else if path.exists() && !path.is_file() {
                return Ok(Self::Stream(Box::new(File::options().write(true).open(path)?)));
            } else {
                return Ok(Self::File(path));
            }
        }
        Err(io::Error::other("it leads through too many symbolic links"))
    }
}

/// Returns the folder that a path is in, which is `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

/// Opens the stream behind a name like `/dev/fd/3`. Returns `None` for any other kind of name.
#[cfg(unix)]
fn descriptor(path: &Path) -> io::Result<Option<Box<dyn Write>>> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let Ok(number) = name.parse::<std::os::fd::RawFd>() else { return Ok(None) };
    let folder = folder_of(path).canonicalize()?;
    let is_in_proc = folder.starts_with("/proc") && folder.ends_with("fd");
    if !is_in_proc && folder != Path::new("/dev/fd") {
        return Ok(None);
    }
    if is_in_proc && !folder.starts_with(fs::canonicalize("/proc/self")?) {
        // Another process's descriptor can only be opened anew.
        return Ok(Some(Box::new(File::options().append(true).open(path)?)));
    }
    // A duplicate shares its position with the shell's, so what is written next comes after our
    // text.
    match filedescriptor::FileDescriptor::dup(&number) {
        Ok(duplicate) => Ok(Some(Box::new(duplicate))),
        Err(_) => Err(io::Error::other("no such descriptor is open")),
    }
}
