// Ties the parts of the page together, and starts the program.
//
// `cargo web` joins the scripts into one module, with this one last, so they share their names.
// input.js, keypad.js and files.js send inputs to the program (program.js, worker.js). Its reports
// go to the grid (grid.js, boxes.js) and the store (store.js). ../message.rs defines both.

const grid = new Grid();
const store = new Store(warn);
const program = new Program(store, describeStart, takeReport);
const send = (input) => program.send(input);
const keypad = new Keypad(send);
// The timer for the wake-up that the program has last asked for.
let alarm;

// Returns the page's part of the `Start` message.
function describeStart() {
  return {
    columns: grid.columns,
    rows: grid.rows,
    run: `${Date.now()}-${Math.random().toString(36).slice(2)}`,
    link: location.hash,
    sheet: JSON.parse(element('sheet').textContent),
    bookmark: bookmark.get(),
  };
}

// Does all that a `Report` asks: writes the records, shows the frame, and carries out requests.
function takeReport({ picture, changes, requests, bookmark: place, wake }) {
  if (Object.keys(changes).length > 0) store.write(changes);
  if (place) bookmark.set(place);
  const wasTyping = grid.picture && Boolean(grid.picture.caret);
  grid.show(picture);
  keypad.show(picture);
  if (wasTyping !== Boolean(picture.caret)) takeFocus(grid);
  for (const tool of document.querySelectorAll('[data-tool]')) tool.hidden = !picture.tools.includes(tool.dataset.tool);
  for (const request of requests) carryOut(request, send);
  if (wake) {
    clearTimeout(alarm);
    alarm = setTimeout(() => send('wake'), wake);
  }
}

// Keeps the page as high as the part of the window that can be seen.
function followWindow() {
  // A tablet's keyboard takes its room from the visual viewport alone; so does a pinch, which must
  // change nothing.
  const isMagnified = visualViewport.scale > 1.01;
  document.body.classList.toggle('magnified', isMagnified);
  if (!isMagnified) document.body.style.setProperty('--height', `${visualViewport.height}px`);
}

document.body.classList.toggle('touch', matchMedia('(pointer: coarse)').matches);
document.addEventListener('click', (event) => event.pointerType === 'touch' && document.body.classList.add('touch'));
visualViewport.addEventListener('resize', followWindow);
followWindow();
grid.fit();
new ResizeObserver(() => grid.fit() && send({ resize: [grid.columns, grid.rows] })).observe(element('screen'));

listenToKeys(grid, send);
listenToPointer(grid, send);
listenToFiles(send);
element('tools').addEventListener('click', ({ target }) => {
  if (target.dataset.tool) send({ tool: target.dataset.tool });
  takeFocus(grid);
});
for (const dialog of document.querySelectorAll('dialog')) dialog.addEventListener('close', () => takeFocus(grid));
addEventListener('hashchange', () => program.start());
addEventListener('beforeunload', (event) => store.isBehind && event.preventDefault());

program.start({ isReload: performance.getEntriesByType('navigation')[0]?.type !== 'navigate' });
