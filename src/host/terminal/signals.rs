//! Handles the signals that end or stop the program, which has to give the terminal back first.
//!
//! To *stop* is to be suspended until the shell's `fg`, as by Ctrl-Z.

use std::ffi::c_int;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use signal_hook::low_level::emulate_default_handler;
use signal_hook::{consts, flag};

use super::console;

/// What signals have asked for. Handlers only take note, and the event loop acts between two
/// drawings.
#[derive(Clone, Default)]
#[cfg_attr(not(unix), allow(dead_code, reason = "only Unix stops a process"))]
pub struct Signals {
    /// The number of the signal to end by, or 0.
    ending: Arc<AtomicUsize>,
    /// Whether SIGTSTP has asked the program to stop.
    stop: Arc<AtomicBool>,
    /// Whether SIGCONT has come, which shows that the program has been stopped.
    continued: Arc<AtomicBool>,
    /// Whether the shell has the terminal. There is nothing to restore then, so a signal ends the
    /// program at once.
    suspended: Arc<AtomicBool>,
}

impl Signals {
    /// Installs the handlers.
    pub fn watch() -> io::Result<Self> {
        let signals = Self::default();
        #[cfg(unix)]
        {
            flag::register(consts::SIGTSTP, signals.stop.clone())?;
            flag::register(consts::SIGCONT, signals.continued.clone())?;
            signals.end_on(consts::SIGHUP)?;
        }
        for &signal in consts::TERM_SIGNALS {
            signals.end_on(signal)?;
        }
        // The event loop may be stuck on a terminal that is gone. So this thread gives it a second
        // after a signal, and then ends the program itself.
        let watched = signals.clone();
        std::thread::spawn(move || {
            while !watched.asks_to_end() {
                std::thread::sleep(Duration::from_millis(200));
            }
            std::thread::sleep(Duration::from_secs(1));
            console::restore();
            watched.end_if_asked();
        });
        Ok(signals)
    }

    /// Makes a signal ask for the end of the program.
    fn end_on(&self, signal: c_int) -> io::Result<()> {
        // While we are suspended the terminal is restored already, so the signal may end us at
        // once.
        flag::register_conditional_default(signal, self.suspended.clone())?;
        flag::register_usize(signal, self.ending.clone(), signal as usize)?;
        Ok(())
    }

    pub fn asks_to_end(&self) -> bool {
        self.ending.load(SeqCst) != 0
    }

    /// If a signal has asked for the end, ends the process by that signal, so that the parent can
    /// tell it from a normal exit.
    pub fn end_if_asked(&self) {
        if self.asks_to_end() {
            let signal = self.ending.load(SeqCst) as c_int;
            _ = emulate_default_handler(signal);
            // If the process is still alive, it ends with the code that shells report for a signal.
            std::process::exit(128 + signal);
        }
    }

    /// Stops if asked to, and takes the terminal again after any stop. Returns whether the program
    /// has been stopped, in which case the screen has to be drawn anew.
    #[cfg(unix)]
    pub fn suspend_if_asked(&self) -> io::Result<bool> {
        if self.stop.swap(false, SeqCst) {
            console::restore();
            self.suspended.store(true, SeqCst);
            emulate_default_handler(consts::SIGTSTP)?;
        } else if !self.continued.load(SeqCst) {
            return Ok(false);
        }
        // We also get here after a stop from outside, such as SIGSTOP, which has not set this.
        self.suspended.store(true, SeqCst);
        // After the shell's `bg` the program runs but does not have the terminal. `tcdrain` then
        // stops it until `fg`, so that the modes of the shell's prompt are not saved as ours.
        _ = rustix::termios::tcdrain(io::stdout());
        self.continued.store(false, SeqCst);
        self.suspended.store(false, SeqCst);
        // SIGSTOP gives no warning, and leaves crossterm believing that raw mode is still on.
        crossterm::terminal::disable_raw_mode()?;
        console::take_over()?;
        Ok(true)
    }
}
