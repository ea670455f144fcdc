//! Slow work, such as a search, that a host does for a screen.
//!
//! Starting some work makes two halves. The screen keeps the [`Job`], and looks there for the
//! result after each event. The host gets the [`Task`], and runs it. Dropping the job cancels the
//! task, so a late result can never land on the wrong question.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use crate::output::{Line, Tone};
use crate::support::budget::{Budget, Limits, Signal};

/// Starts jobs, and holds their tasks until the host takes them.
pub struct JobPool {
    /// The time and the memory that each job may use.
    pub limits: Limits,
    /// The time that the host gave with the last event.
    pub now: Rc<Cell<Duration>>,
    waiting: RefCell<Vec<Task>>,
}

/// The host's side of a job.
pub struct Task {
    work: Box<dyn FnOnce() + Send>,
    /// Through this the job is cancelled, and reports its progress.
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

    /// Queues some work for the host, and returns the job that will hold its result.
    pub fn start<T: Send + Sync + 'static>(
        &self,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
    ) -> Job<T> {
        let job = Job {
            result: Arc::default(),
            signal: Arc::default(),
            now: self.now.clone(),
            started: self.now.get(),
        };
        let result = job.result.clone();
        let signal = job.signal.clone();
        let limits = self.limits;
        let work = Box::new(move || {
            // The time limit counts from when the task runs, however long it has waited.
            let budget = limits.start_with(signal);
            // Nothing else sets the result, so this cannot fail.
            _ = result.set(work(&budget));
        });
        self.waiting.borrow_mut().push(Task { work, signal: job.signal.clone() });
        job
    }

    /// Removes and returns the tasks that the host has not been given yet.
    pub fn take_tasks(&self) -> Vec<Task> {
        self.waiting.take()
    }
}

/// The screen's side of some work: its result, once there is one.
pub struct Job<T> {
    result: Arc<OnceLock<T>>,
    signal: Arc<Signal>,
    /// The clock of the pool.
    now: Rc<Cell<Duration>>,
    started: Duration,
}

impl<T> Job<T> {
    /// A job that has its result already.
    pub fn ready(result: T) -> Self {
        Self {
            result: Arc::new(result.into()),
            signal: Arc::default(),
            now: Rc::default(),
            started: Duration::ZERO,
        }
    }

    /// The result, or `None` while the task is waiting or running.
    pub fn get(&self) -> Option<&T> {
        self.result.get()
    }

    pub fn has_ended(&self) -> bool {
        self.get().is_some()
    }

    /// Asks the task to stop. Returns `false` if it had ended or been cancelled before.
    pub fn cancel(&self) -> bool {
        let was_cancelled = self.signal.cancel();
        !was_cancelled && !self.has_ended()
    }

    /// The line to show while the job runs. `doing` is a word such as "Searching".
    pub fn progress(&self, doing: &str) -> Line {
        /// A job that has run no longer than this shows no clock, which would only flicker.
        const QUIET_TIME: Duration = Duration::from_millis(200);
        let line = Line::new(format!("{doing}…"), Tone::Unsure);
        let elapsed = self.now.get().saturating_sub(self.started);
        if elapsed < QUIET_TIME {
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
