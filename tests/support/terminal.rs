//! The built program on a real pseudo-terminal, with an emulator reading its screen.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize, native_pty_system};

use super::command::PROGRAM;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Terminal {
    pub child: Box<dyn Child + Send + Sync>,
    pub emulator: vt100::Parser,
    /// What the program prints, as a thread reads it.
    output: Receiver<Vec<u8>>,
    keyboard: Box<dyn Write + Send>,
    pub master: Box<dyn MasterPty + Send>,
}

impl Terminal {
    /// 80×24, with `home` as both the home and the working folder.
    pub fn start(home: &Path, arguments: &[&str]) -> Self {
        Self::of_program(PROGRAM, home, arguments)
    }

    /// A shell with job control, in which `$GERMANE` is the program.
    pub fn shell(home: &Path) -> Self {
        let mut terminal = Self::of_program("/bin/sh", home, &["-i"]);
        terminal.wait_for("ready>");
        terminal
    }

    fn of_program(program: &str, home: &Path, arguments: &[&str]) -> Self {
        let pair = native_pty_system()
            .openpty(PtySize { rows: 24, cols: 80, ..PtySize::default() })
            .unwrap();
        let mut command = CommandBuilder::new(program);
        command.env_clear();
        command.args(arguments);
        command.cwd(home);
        command.env("HOME", home);
        command.env("PATH", std::env::var_os("PATH").unwrap_or_default());
        command.env("PS1", "ready>");
        command.env("GERMANE", PROGRAM);
        let child = pair.slave.spawn_command(command).unwrap();
        let mut reader = pair.master.try_clone_reader().unwrap();
        let (send, output) = channel();
        std::thread::spawn(move || {
            let mut buffer = [0; 1 << 14];
            while let Ok(length @ 1..) = reader.read(&mut buffer) {
                _ = send.send(buffer[..length].to_vec());
            }
        });
        let keyboard = pair.master.take_writer().unwrap();
        Self {
            child,
            emulator: vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0),
            output,
            keyboard,
            master: pair.master,
        }
    }

    /// Types the text, in which a special key is its escape sequence.
    pub fn send(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    /// Feeds the emulator until its screen shows the text.
    pub fn wait_for(&mut self, text: &str) {
        while !self.emulator.screen().contents().contains(text) {
            let bytes = self.output.recv_timeout(PATIENCE);
            let bytes = bytes.unwrap_or_else(|_| {
                panic!("no {text:?} in\n{}", self.emulator.screen().contents())
            });
            self.emulator.process(&bytes);
        }
    }

    /// Reads to the end of the output, and returns how the program ended.
    pub fn finish(&mut self) -> ExitStatus {
        while let Ok(bytes) = self.output.recv_timeout(PATIENCE) {
            self.emulator.process(&bytes);
        }
        self.child.wait().unwrap()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            _ = self.child.kill();
        }
    }
}
