// The page's handle on the program, which runs in a worker.
//
// If the worker *traps* (its WebAssembly crashes) or will not answer, a new one is started. That
// takes up the work from the store and the bookmark.

class Program {
  #worker = null;
  #source = URL.createObjectURL(new Blob([element('worker').textContent], { type: 'text/javascript' }));
  #store;
  #describeStart;
  #onReport;
  // The end of the chain of messages that are still to be posted.
  #queue = Promise.resolve();
  // Inputs that have no report yet, oldest first.
  #unanswered = [];
  #isStarted = false;
  // The number of traps since the user last did something.
  #traps = 0;

  constructor(store, describeStart, onReport) {
    this.#store = store;
    this.#describeStart = describeStart;
    this.#onReport = onReport;
    element('stop').addEventListener('click', () => this.#stop());
    setInterval(() => this.#watch(), 100);
  }

  // Starts a new worker in place of any old one. `overrides` replace fields of the `Start` message.
  start(overrides = {}) {
    this.#worker?.terminate();
    const worker = (this.#worker = new Worker(this.#source));
    this.#unanswered = [];
    this.#isStarted = false;
    worker.onmessage = ({ data }) => worker === this.#worker && this.#hear(data);
    worker.onerror = (event) => worker === this.#worker && this.#recover(event.message ?? 'its worker did not start');
    worker.postMessage({ program: element('program').textContent });
    this.#post(async () => {
      await this.#store.open();
      return { start: { ...this.#describeStart(), ...overrides, records: Object.fromEntries(this.#store.records) } };
    });
  }

  // Sends an input, together with what other tabs have written since the last one.
  send(input) {
    if (input.key || input.click || input.file) this.#traps = 0;
    this.#post(async () => ({ changed: await this.#store.changesByOthers(), input }), input);
  }

  // Posts the message that `makeMessage` gives. Messages keep their order, though each may have to
  // wait for the store.
  #post(makeMessage, input) {
    const worker = this.#worker;
    this.#unanswered.push({ since: performance.now(), isEsc: input?.key === 'Esc' });
    this.#queue = this.#queue.then(async () => worker.postMessage(await makeMessage()));
    this.#showState(true);
  }

  // Handles a message from the worker. `isAnswer` is false for a report of a task's progress or
  // end.
  #hear({ trap, report, isAnswer, isWorking }) {
    if (trap) return this.#recover(trap);
    if (isAnswer) this.#unanswered.shift();
    this.#isStarted = true;
    this.#onReport(JSON.parse(report));
    this.#showState(isWorking || this.#unanswered.length > 0);
  }

  #showState(isBusy) {
    element('screen').setAttribute('aria-busy', isBusy);
  }

  // Offers to stop a worker that does not answer, and stops it if Esc is waiting. A browser that
  // cannot pause a task hears no key until the task ends.
  #watch() {
    const waited = ({ since }) => performance.now() - since;
    element('busy').hidden = !this.#unanswered.some((input) => waited(input) > 1000);
    if (this.#isStarted && this.#unanswered.some((input) => input.isEsc && waited(input) > 700)) this.#stop();
  }

  #stop() {
    this.start({ isReload: true, mishap: 'It was stopped. Your work is as you left it.' });
  }

  // Starts again after a trap: first at the same place, then at the welcome screen, then not at
  // all.
  #recover(cause) {
    const mishap = `germane had to start again: ${cause}. Your work is kept, up to the last step.`;
    this.#traps += 1;
    if (this.#traps === 1) {
      this.start({ isReload: true, mishap });
    } else if (this.#traps === 2) {
      // The very place must be at fault.
      this.start({ link: '', sheet: null, bookmark: null, mishap });
    } else {
      this.#worker.terminate();
      this.#unanswered = [];
      warn(`germane cannot run in this browser: ${cause}. It needs one from 2023 or later.`);
    }
  }
}

// Shows a warning above the screen, or hides it if `words` is empty.
function warn(words) {
  element('warning').textContent = words;
  element('warning').hidden = !words;
}
