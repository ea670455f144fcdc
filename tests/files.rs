//! What saving does to the file that was there, and which encodings are read.
#![cfg(feature = "cli")]
#![cfg(unix)]

mod support;

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::Path;
use std::process::Command;

use support::command::{PROGRAM, germane, germane_in};

/// Runs a script in which `save PATH` writes a proof.
fn shell(folder: &Path, script: &str) -> bool {
    let script = format!("save() {{ \"$GERMANE\" prove 'a -> a' --output \"$1\"; }}; {script}");
    let mut command = Command::new("sh");
    command.args(["-c", &script]).env("GERMANE", PROGRAM).current_dir(folder);
    command.output().unwrap().status.success()
}

fn proof() -> String {
    germane(&["prove", "a -> a"], "").out
}

fn read(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

#[test]
fn a_descriptor_is_written_to_and_its_file_is_not_replaced() {
    let mut names = vec![
        ("/dev/stdout", 1),
        ("/dev/stderr", 2),
        ("/dev/fd/1", 1),
        ("/dev/fd/7", 7),
        ("link", 1),
    ];
    if cfg!(target_os = "linux") {
        names.extend([("/proc/self/fd/7", 7), ("/proc/thread-self/fd/1", 1)]);
    }
    for (name, number) in names {
        for redirection in [">", ">>"] {
            let folder = tempfile::tempdir().unwrap();
            symlink("/dev/stdout", folder.path().join("link")).unwrap();
            let steps = format!("echo before >&{number} && save {name} && echo after >&{number}");
            assert!(shell(folder.path(), &format!("{{ {steps}; }} {number}{redirection} log")));
            assert_eq!(read(folder.path(), "log"), format!("before\n{}after\n", proof()), "{name}");
        }
    }
}

#[test]
fn an_old_file_keeps_its_mode_and_a_new_one_obeys_the_umask() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proof");
    assert!(shell(folder.path(), "umask 027; save proof"));
    assert_eq!(path.metadata().unwrap().mode() & 0o777, 0o640);
    for mode in [0o664, 0o600, 0o777] {
        fs::set_permissions(&path, Permissions::from_mode(mode)).unwrap();
        assert!(shell(folder.path(), "umask 022; save proof"));
        assert_eq!(path.metadata().unwrap().mode() & 0o777, mode);
    }
}

#[test]
fn symbolic_links_are_followed_even_if_they_dangle() {
    let folder = tempfile::tempdir().unwrap();
    assert!(shell(
        folder.path(),
        "mkdir in; ln -s in/second first; ln -s target in/second; ln -s loop loop"
    ));
    for _ in 0..2 {
        assert!(shell(folder.path(), "save first"));
        assert_eq!(read(folder.path(), "in/target"), proof());
    }
    assert!(!shell(folder.path(), "save loop"));
    assert!(
        ["first", "in/second", "loop"].iter().all(|name| folder.path().join(name).is_symlink())
    );
}

#[test]
fn every_hard_link_gets_the_new_text() {
    for old in ["short".into(), "long".repeat(1_000)] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("one"), old).unwrap();
        assert!(shell(folder.path(), "ln one other && save one"));
        assert_eq!(read(folder.path(), "other"), proof());
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }
}

#[test]
fn a_save_that_finds_no_room_leaves_the_old_text() {
    for link in ["true", "ln proof other"] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("proof"), "old").unwrap();
        assert!(!shell(folder.path(), &format!("{link}; trap '' XFSZ; ulimit -f 0; save proof")));
        assert_eq!(read(folder.path(), "proof"), "old");
    }
}

#[test]
fn unmarked_utf16_may_start_with_any_character() {
    let folder = tempfile::tempdir().unwrap();
    for text in ["φ → φ\r\n", "⊢ a → a", "雨→雨"] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
            let ran = germane_in(folder.path(), &["prove", "-"], bytes);
            assert_eq!((ran.code, ran.out), (0, germane(&["prove", "-"], text).out), "{}", ran.err);
        }
    }
}
