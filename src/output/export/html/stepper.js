"use strict";
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);
const frames = all(".said");
const MARKS = ["ahead", "passed", "now"];
const BEAT = 2000;
let step = 0;
let timer = null;

function showOnly(selector, place) {
  const elements = all(selector);
  elements.forEach((element, index) => (element.hidden = index !== place));
  return elements[place];
}

// Scrolls only the element's own pane, so that the page stands still.
function reveal(element) {
  const pane = element?.closest(".scroll");
  if (!pane) return;
  const [inner, outer] = [element.getBoundingClientRect(), pane.getBoundingClientRect()];
  const isAside = inner.left < outer.left + outer.width / 4 || inner.right > outer.right;
  if (isAside && element.tagName !== "TR") {
    pane.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  }
  if (inner.top < outer.top || inner.bottom > outer.bottom) {
    pane.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  }
}

function markProof() {
  for (const element of all("[data-step], [data-origin]")) {
    element.classList.toggle("current", Number(element.dataset.step ?? element.dataset.origin) === step);
  }
  reveal(document.querySelector("#proof .current"));
}

function markDrawing(frame) {
  const drawing = showOnly(".drawing", Number(frame.drawing));
  for (const state of all("[data-state]", drawing)) {
    state.setAttribute("class", MARKS[frame.states[state.dataset.state]]);
  }
  for (const pointer of all("[data-pointer]", drawing)) {
    pointer.setAttribute("class", MARKS[Math.min(1, frame.states[pointer.dataset.pointer])]);
  }
  // What stands out is put last, so that it lies on top.
  const mark = (rule) => frame.rules[rule.dataset.rule];
  for (const rule of all("[data-rule]", drawing).sort((one, other) => mark(one) - mark(other))) {
    rule.setAttribute("class", MARKS[mark(rule)]);
    rule.parentNode.append(rule);
  }
  reveal(drawing.querySelector(".now[data-state]"));
}

const stepsOf = (timeline) => timeline.dataset.steps.split(" ").map(Number);

function markCounters(frame) {
  const timeline = showOnly(".timeline", Number(frame.timeline));
  const column = stepsOf(timeline).indexOf(step) + 1;
  all("th, td", timeline).forEach((cell) => cell.classList.toggle("current", cell.cellIndex === column));
  all("tr:first-child .current", timeline).forEach(reveal);
}

function go(wish) {
  step = Math.max(0, Math.min(frames.length - 1, wish));
  const frame = showOnly(".said", step).dataset;
  showOnly(".deed", step);
  markProof();
  markDrawing(frame);
  markCounters(frame);
  byId("place").textContent = `step ${step + 1} of ${frames.length}`;
  if (step === frames.length - 1) pause();
}

function pause() {
  clearInterval(timer);
  timer = null;
  byId("play").textContent = "Play";
}

function playOrPause() {
  if (timer !== null) return pause();
  timer = setInterval(() => go(step + 1), BEAT);
  byId("play").textContent = "Pause";
  go(step === frames.length - 1 ? 0 : step + 1);
}

function jump(wish) {
  pause();
  go(wish);
}

const actions = {
  first: () => jump(0),
  back: () => jump(step - 1),
  play: playOrPause,
  next: () => jump(step + 1),
  last: () => jump(Infinity),
};
const KEYS = { Home: "first", ArrowLeft: "back", p: "play", P: "play", ArrowRight: "next", End: "last" };

document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || !KEYS[event.key]) return;
  event.preventDefault();
  actions[KEYS[event.key]]();
});

document.addEventListener("click", ({ target }) => {
  const line = target.closest("[data-step], [data-origin]");
  const cell = target.closest(".timeline :is(th, td)");
  if (target.matches("button")) actions[target.id]();
  else if (line) jump(Number(line.dataset.step ?? line.dataset.origin));
  else if (cell) jump(stepsOf(cell.closest(".timeline"))[cell.cellIndex - 1] ?? step);
});

go(0);
