//! The functions that `page/worker.js` calls. Inputs and reports pass as the JSON of the types in
//! `message`.
//!
//! The worker calls `start` once, `take` or `open` for each input, and `report` to learn what to
//! show. It runs the searches, called *tasks*, by `run_task`. There are no threads, so a task calls
//! back into JavaScript every few milliseconds, which lets the worker handle input meanwhile.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use wasm_bindgen::prelude::wasm_bindgen;
use web_time::Instant;

use super::host::{MEBIBYTES, Session};
use crate::prover::decide::{Effort, answer};
use crate::support::budget::Limits;
use crate::syntax::{Dialect, Logic, read};

/// How long a task goes on before keys, and the other tasks, get their turn.
const SLICE: Duration = Duration::from_millis(8);

thread_local! {
    /// The session, with the time of its start. It is never borrowed while a task runs.
    static SESSION: RefCell<Option<(Session, Instant)>> = const { RefCell::new(None) };
    /// When the running task last got its turn.
    static SLICE_START: Cell<Instant> = Cell::new(Instant::now());
}

#[wasm_bindgen]
extern "C" {
    /// Lets the worker do other things. The worker may call any function of this file before
    /// `pause_task` returns.
    #[wasm_bindgen(js_name = pauseTask)]
    fn pause_task();
}

/// Calls `act` with the session and the time since its start. Returns `None` before `start`.
fn with_session<T>(act: impl FnOnce(&mut Session, Duration) -> T) -> Option<T> {
    SESSION.with_borrow_mut(|session| {
        session.as_mut().map(|(session, start)| act(session, start.elapsed()))
    })
}

/// Begins a session from a `Start`.
#[wasm_bindgen]
pub fn start(start: &str) -> Result<(), String> {
    let start = serde_json::from_str(start).map_err(|error| error.to_string())?;
    SESSION.set(Some((Session::new(start), Instant::now())));
    Ok(())
}

/// Handles one `Input`.
#[wasm_bindgen]
pub fn take(input: &str) -> Result<(), String> {
    let input = serde_json::from_str(input).map_err(|error| error.to_string())?;
    with_session(|session, now| session.take(input, now));
    Ok(())
}

/// Opens a file that the user has picked or dropped.
#[wasm_bindgen]
pub fn open(name: &str, bytes: Vec<u8>) {
    with_session(|session, now| session.open(name, bytes, now));
}

/// Returns the `Report` of all that has happened since the last one.
#[wasm_bindgen]
pub fn report() -> Option<String> {
    with_session(|session, _| serde_json::to_string(&session.report()).ok())?
}

#[wasm_bindgen]
pub fn waiting_tasks() -> usize {
    with_session(|session, _| session.waiting_tasks()).unwrap_or(0)
}

/// Runs the oldest waiting task to its end. It calls `pause_task` after each `SLICE`.
#[wasm_bindgen]
pub fn run_task() {
    if let Some(task) = with_session(|session, _| session.next_task(pause_if_due)).flatten() {
        SLICE_START.set(Instant::now());
        task.run();
    }
}

fn pause_if_due() {
    if SLICE_START.get().elapsed() >= SLICE {
        pause_task();
        SLICE_START.set(Instant::now());
    }
}

/// Returns the verdict alone, as `batch` finds it. Only the benchmark calls this.
#[wasm_bindgen]
pub fn verdict(sequent: &str, logic: &str, seconds: f64) -> Option<String> {
    let (problem, _) =
        read(sequent, Dialect { logic: Logic::named(logic)?, ..Dialect::default() }).ok()?;
    let timeout = Duration::try_from_secs_f64(seconds).ok()?;
    let jobs_at_once = 1;
    let limits = Limits::of_process(timeout, MEBIBYTES, jobs_at_once);
    Some(answer(&problem, Effort::Verdict, &limits.start()).verdict().to_string())
}
