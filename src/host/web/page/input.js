// Turns keys, the pointer and fingers into the program's input. Whatever the browser has a use for
// is left to it.
//
// Text from an input method or a tablet's keyboard does not come as keys. It goes into a hidden
// field, `typing`, and is sent from there.

const KEY_NAMES = {
  Enter: 'Enter', Escape: 'Esc', Backspace: 'Backspace', Delete: 'Delete',
  ArrowUp: 'Up', ArrowDown: 'Down', ArrowLeft: 'Left', ArrowRight: 'Right',
  Home: 'Home', End: 'End', PageUp: 'PageUp', PageDown: 'PageDown',
};

// Returns a key's name in the program's key table, or nothing for a key that is the browser's.
function keyName(event, picture) {
  const { key, ctrlKey, altKey, metaKey, shiftKey } = event;
  const isSign = [...key].length === 1;
  // Windows reports AltGr as Ctrl and Alt, and Apple's Option key types signs too.
  const isOption = altKey && !ctrlKey && /Mac|iP/.test(navigator.platform);
  const isAltGr = event.getModifierState('AltGraph') || (ctrlKey && altKey && !/[a-z0-9]/i.test(key));
  if (isSign && !metaKey && (isAltGr || isOption || !(ctrlKey || altKey))) return key;
  if (altKey) return null;
  if (ctrlKey || metaKey) {
    if (key.toLowerCase() === 'z') return shiftKey ? 'C-y' : 'C-z';
    const byWords = { ArrowLeft: 'C-Left', ArrowRight: 'C-Right', Delete: 'C-Delete', Backspace: 'C-w' };
    if (!ctrlKey) return null;
    return key === 'y' ? 'C-y' : picture?.caret && byWords[key];
  }
  if (key === 'Tab') {
    // Where the program has no use for it, it moves on to the buttons.
    const name = shiftKey ? 'BackTab' : 'Tab';
    return !picture || picture.keys.some(([names]) => names.includes(name)) ? name : null;
  }
  return shiftKey && key.startsWith('Arrow') ? `S-${KEY_NAMES[key]}` : KEY_NAMES[key];
}

function listenToKeys(grid, send) {
  const typing = element('typing');
  const isInDialog = (event) => event.target.closest?.('dialog');
  document.addEventListener('keydown', (event) => {
    const isForButton = event.target.matches('button') && ['Enter', ' ', 'Tab'].includes(event.key);
    if (isInDialog(event) || isForButton) return;
    // 229 is a key that an input method has taken.
    if (event.isComposing || event.keyCode === 229 || event.key === 'Dead') return typing.focus();
    const name = keyName(event, grid.picture);
    if (!name) return;
    event.preventDefault();
    send({ key: name });
  });

  const takeTyped = () => {
    if (typing.value) send({ type: typing.value });
    typing.value = '';
    typing.className = '';
  };
  typing.addEventListener('compositionstart', () => (typing.className = 'composing'));
  typing.addEventListener('compositionend', takeTyped);
  typing.addEventListener('input', (event) => event.isComposing || takeTyped());
  typing.addEventListener('beforeinput', (event) => {
    const name = { deleteContentBackward: 'Backspace', insertLineBreak: 'Enter' }[event.inputType];
    if (!name || typing.value) return;
    event.preventDefault();
    send({ key: name });
  });
  document.addEventListener('paste', (event) => {
    const text = event.clipboardData.getData('text/plain');
    if (isInDialog(event) || !text) return;
    event.preventDefault();
    send({ paste: text });
  });
}

// The focus is on the hidden field only while there is something to type, so that text can be
// selected and copied.
function takeFocus(grid) {
  const isSelecting = getSelection().toString() && document.activeElement !== element('typing');
  if (isSelecting || document.querySelector('dialog[open]')) return;
  if (!grid.picture?.caret) element('typing').inputMode = 'none';
  element(grid.picture?.caret ? 'typing' : 'screen').focus({ preventScroll: true });
}

// A tablet shows its keyboard only for a focus that comes straight from a tap.
function showKeyboard(isShown) {
  element('typing').blur();
  element('typing').inputMode = isShown ? 'text' : 'none';
  element('typing').focus({ preventScroll: true });
}

function listenToPointer(grid, send) {
  // How many pixels a finger may miss a target by.
  const FINGER = 16;
  const screen = element('screen');
  let isFinger = false;
  screen.addEventListener('pointerdown', (event) => (isFinger = event.pointerType !== 'mouse'));
  screen.addEventListener('mousemove', (event) => (screen.style.cursor = grid.targetAt(event, 0) ? 'pointer' : ''));
  screen.addEventListener('mousedown', (event) => {
    // A second click on a row chooses it, and should not select a word as well.
    if (isFinger || (event.detail > 1 && grid.targetAt(event, 0))) event.preventDefault();
  });
  screen.addEventListener('click', (event) => {
    if (event.target.matches('button')) return;
    if (isFinger) getSelection().removeAllRanges();
    else if (getSelection().toString()) return;
    const cell = grid.targetAt(event, isFinger ? FINGER : 0);
    const caretRow = grid.picture?.caret?.[1];
    // A click on the line that is being typed moves the caret there, by arrow keys.
    if (caretRow === Math.floor(grid.placeOf(event)[1])) {
      const distance = Math.round(grid.placeOf(event)[0]) - grid.picture.caret[0];
      for (let step = 0; step < Math.abs(distance); step++) send({ key: distance < 0 ? 'Left' : 'Right' });
      if (isFinger) return showKeyboard(true);
    } else if (cell) send({ click: cell });
    else if (isFinger && Math.abs(grid.placeOf(event)[1] - caretRow - 0.5) < 1.5) return showKeyboard(true);
    takeFocus(grid);
  });

  // The scrolling across and down that has not been sent, in notches of a wheel. What is less than
  // one notch waits for the next move.
  const rest = [0, 0];
  const scroll = (x, y) => {
    const axis = Math.abs(x) > Math.abs(y) ? 0 : 1;
    rest[axis] += axis ? y / (2 * grid.row) : x / (4 * grid.cell);
    const notches = Math.trunc(rest[axis]);
    rest[axis] -= notches;
    if (notches) send({ scroll: axis ? [0, Math.sign(notches)] : [Math.sign(notches), 0] });
  };
  screen.addEventListener('wheel', (event) => {
    if (event.ctrlKey || event.metaKey || visualViewport.scale > 1) return;
    event.preventDefault();
    const unit = event.deltaMode ? grid.row : 1;
    scroll(event.deltaX * unit, event.deltaY * unit);
  }, { passive: false });

  // The last event of the finger that is dragging, if one is.
  let last = null;
  screen.addEventListener('pointerdown', (event) => {
    last = event.pointerType !== 'mouse' && event.isPrimary ? event : null;
    // The row under the finger is replaced as it scrolls.
    if (last) screen.setPointerCapture(event.pointerId);
  });
  screen.addEventListener('pointerup', () => (last = null));
  screen.addEventListener('pointermove', (event) => {
    if (last?.pointerId !== event.pointerId) return;
    scroll(last.clientX - event.clientX, last.clientY - event.clientY);
    last = event;
  });
}
