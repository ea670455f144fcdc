//! Work that a host does for a screen. A job belongs to whatever asked for it and is cancelled with it, so a
//! late result can never land on the wrong question.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use crate::output::{Line, Tone};
use crate::support::budget::{Budget, Limits, Signal};

pub struct JobPool {
    pub limits: Limits,
    /// The time that the host gave with the last event.
    pub now: Rc<Cell<Duration>>,
    waiting: RefCell<Vec<Task>>,
}

/// The host's side of a job.
pub struct Task {
    work: Box<dyn FnOnce() + Send>,
    pub signal: Arc<Signal>,
}

impl Task {
    pub fn run(self) {
        (self.work)();
    }
}

impl JobPool {
    pub fn new(limits: Limits) -> Self {
        Self { limits, now: Rc::default(), waiting: RefCell::default() }
    }

    pub fn start<T: Send + Sync + 'static>(
        &self,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
    ) -> Job<T> {
        let job = Job {
            result: Arc::default(),
            signal: Arc::default(),
            now: self.now.clone(),
            since: self.now.get(),
        };
        let result = job.result.clone();
        let signal = job.signal.clone();
        let limits = self.limits;
        let work = Box::new(move || _ = result.set(work(&limits.start_with(signal))));
        self.waiting.borrow_mut().push(Task { work, signal: job.signal.clone() });
        job
    }

    /// Those that no host has been given yet.
    pub fn take_tasks(&self) -> Vec<Task> {
        self.waiting.take()
    }
}

pub struct Job<T> {
    result: Arc<OnceLock<T>>,
    signal: Arc<Signal>,
    now: Rc<Cell<Duration>>,
    since: Duration,
}

impl<T> Job<T> {
    pub fn ready(result: T) -> Self {
        Self {
            result: Arc::new(result.into()),
            signal: Arc::default(),
            now: Rc::default(),
            since: Duration::ZERO,
        }
    }

    pub fn get(&self) -> Option<&T> {
        self.result.get()
    }

    pub fn has_ended(&self) -> bool {
        self.get().is_some()
    }

    /// Returns whether it was still running.
    pub fn cancel(&self) -> bool {
        let was_cancelled = self.signal.cancel();
        !was_cancelled && !self.has_ended()
    }

    /// What to show while it runs.
    pub fn progress(&self, doing: &str) -> Line {
        let line = Line::new(format!("{doing}…"), Tone::Unsure);
        let elapsed = self.now.get().saturating_sub(self.since);
        if elapsed < Duration::from_millis(200) {
            return line;
        }
        let facts = match self.signal.facts() {
            0 => String::new(),
            facts => format!(", {facts} facts"),
        };
        line.and(format!(" {:.1} s{facts}. Esc cancels.", elapsed.as_secs_f64()), Tone::Text)
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.signal.cancel();
    }
}
