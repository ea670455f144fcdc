// Runs the program, after the bindings that `cargo web` puts in front of this file.
//
// A page that is opened from a file has no threads. Where the browser can suspend WebAssembly,
// tasks take turns with one another and with the keys. Where it cannot, a task runs to its end, and
// only shows its progress.

const CAN_SUSPEND = 'Suspending' in WebAssembly;
// How often a running task's progress is reported, in milliseconds.
const PULSE = 100;

let wasm;
// The value of Rust's stack pointer when its stack is empty. The stack grows downwards.
let stackTop;
let runTask;
let waitingTasks = 0;
let runningTasks = 0;
let isStartingTasks = false;
let lastReport = 0;

// `nextTurn` waits until the messages that have come meanwhile are handled. It uses a channel,
// since a timer would add a delay.
const turns = new MessageChannel();
const waitingForTurn = [];
turns.port1.onmessage = () => waitingForTurn.shift()();
function nextTurn() {
  turns.port2.postMessage(null);
  return new Promise((resolve) => waitingForTurn.push(resolve));
}

// Rust keeps part of its stack in memory. A task that pauses takes its part along, and leaves the
// stack empty.
async function suspendTask() {
  const pointer = wasm.__stack_pointer.value;
  const frames = new Uint8Array(wasm.memory.buffer).slice(pointer, stackTop);
  wasm.__stack_pointer.value = stackTop;
  await nextTurn();
  new Uint8Array(wasm.memory.buffer).set(frames, pointer);
  wasm.__stack_pointer.value = pointer;
}

// Rust calls this to pause a task, unless `load` has put `suspendTask` in its place. It cannot
// really pause, and only reports progress.
function pauseTask() {
  if (performance.now() - lastReport >= PULSE) wake();
}

// Unpacks and instantiates the program, which comes gzipped and as base64.
async function load(base64) {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let place = 0; place < text.length; place++) packed[place] = text.charCodeAt(place);
  const code = await new Response(new Response(packed).body.pipeThrough(new DecompressionStream('gzip'))).arrayBuffer();

  // The bindings wrap each import in JavaScript, through which nothing can be suspended.
  const instantiate = WebAssembly.instantiate;
  WebAssembly.instantiate = (module, imports) => {
    for (const functions of CAN_SUSPEND ? Object.values(imports) : []) {
      const name = Object.keys(functions).find((name) => name.includes('pauseTask'));
      if (name) functions[name] = new WebAssembly.Suspending(suspendTask);
    }
    return instantiate(module, imports);
  };
  wasm = await wasm_bindgen({ module_or_path: code });
  stackTop = wasm.__stack_pointer.value;
  runTask = CAN_SUSPEND ? WebAssembly.promising(wasm.run_task) : async () => wasm.run_task();
}

// Passes one `Input` to Rust.
function take(input) {
  // Half of a surrogate pair is no text for Rust.
  wasm_bindgen.take(JSON.stringify(input, (_, value) => value?.toWellFormed?.() ?? value));
}

// Posts a report to the page, and starts any new tasks. `isAnswer` says that an input caused it.
function report(isAnswer) {
  const report = wasm_bindgen.report();
  waitingTasks = wasm_bindgen.waiting_tasks();
  lastReport = performance.now();
  postMessage({ report, isAnswer, isWorking: waitingTasks + runningTasks > 0 });
  if (!isStartingTasks) startTasks();
}

function wake() {
  take('wake');
  report(false);
}

async function startTasks() {
  isStartingTasks = true;
  while (waitingTasks > 0) {
    await nextTurn();
    waitingTasks -= 1;
    runningTasks += 1;
    runTask().then(endTask).catch(fail);
  }
  isStartingTasks = false;
}

function endTask() {
  runningTasks -= 1;
  wake();
}

// Tells the page of a trap, and ends the worker, since its memory may be in any state.
function fail(error) {
  const isTooDeep = /call stack|recursion|out of bounds/.test(error);
  postMessage({ trap: isTooDeep ? 'this goes too deep for a browser' : `it ran out of memory, or has a bug (${error})` });
  close();
}

// Handles one message from the page: the start, a file or another input.
function answer({ start, changed, input }) {
  if (start) {
    wasm_bindgen.start(JSON.stringify(start));
  } else {
    if (Object.keys(changed).length > 0) take({ changed });
    if (input.bytes) wasm_bindgen.open(input.file, new Uint8Array(input.bytes));
    else take(input);
  }
  report(true);
}

// Messages are chained on this promise, so that they wait for the program and keep their order.
let loaded;
onmessage = ({ data }) => {
  loaded = (data.program ? load(data.program) : loaded.then(() => answer(data))).catch(fail);
};
onerror = (message) => fail(message);
setInterval(() => runningTasks > 0 && wake(), PULSE);
