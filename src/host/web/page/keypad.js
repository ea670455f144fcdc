// Buttons in place of a keyboard: a row under the screen, and a list of all the keys in force.

const KEY_LABELS = {
  Left: '←', Right: '→', Up: '↑', Down: '↓', Backspace: '⌫', ' ': 'Space', BackTab: '⇧Tab',
  'S-Left': '⇧←', 'S-Right': '⇧→', 'S-Up': '⇧↑', 'S-Down': '⇧↓', 'C-z': 'Ctrl-Z',
};

// Keys that a narrow footer has no room for, each with the start of its help.
const EXTRA_KEYS = { c: 'change', d: 'delete', u: 'undo', Tab: 'go to the lessons' };

// The signs that can be typed by a button, each with the word that a screen reader says.
const SIGNS = { '→': 'implies', '∧': 'and', '∨': 'or', '¬': 'not', '(': 'open bracket', ')': 'close bracket' };
const RARER_SIGNS = { '↔': 'if and only if', '∘': 'fusion', ',': 'comma', '⊢': 'turnstile', '⊨': 'double turnstile', '!': 'bang' };

function button(label, onPress, spoken = label) {
  const made = document.createElement('button');
  made.textContent = label;
  made.setAttribute('aria-label', spoken);
  made.addEventListener('click', onPress);
  return made;
}

class Keypad {
  #send;
  #picture = null;
  // A summary of the buttons that are shown. They are rebuilt only when it changes.
  #layout = null;

  constructor(send) {
    this.#send = send;
    // The focus stays where it is, and with it a tablet's keyboard.
    element('keypad').addEventListener('mousedown', (event) => event.preventDefault());
    element('all-keys').addEventListener('click', () => this.#listKeys());
  }

  // Shows the buttons for typing if the picture has a caret, and else those for moving about.
  show(picture) {
    this.#picture = picture;
    const atoms = picture.atoms.length ? picture.atoms.slice(0, 12) : ['p', 'q', 'r'];
    const extras = Object.keys(EXTRA_KEYS).filter((name) =>
      picture.keys.some(([names, help]) => names.includes(name) && help.startsWith(EXTRA_KEYS[name])));
    const layout = `${Boolean(picture.caret)} ${atoms} ${extras}`;
    if (layout === this.#layout) return;
    this.#layout = layout;
    element('keypad').replaceChildren(...(picture.caret ? this.#forTyping(atoms, extras) : this.#forMoving(extras)));
  }

  #key(name, label = KEY_LABELS[name] ?? name) {
    return button(label, () => this.#send({ key: name }), name === ' ' ? 'Space' : name);
  }

  #extra(name) {
    return button(EXTRA_KEYS[name].replace('go to the ', ''), () => this.#send({ key: name }));
  }

  #forMoving(extras) {
    const keys = ['Esc', 'Left', 'Up', 'Down', 'Right', 'Enter'].map((name) => this.#key(name));
    return [...keys, ...extras.map((name) => this.#extra(name)), button('More', () => this.#listKeys())];
  }

  #forTyping(atoms, extras) {
    const sign = ([text, spoken]) => {
      const made = button(text, () => this.#send({ type: text }), spoken);
      made.className = 'sign';
      return made;
    };
    const paste = async () => this.#send({ paste: await navigator.clipboard.readText() });
    // The caret's keys must not look like the arrow of implication.
    return [
      this.#key('Esc'),
      this.#key('Enter'),
      this.#key('Backspace'),
      button('abc', () => showKeyboard(element('typing').inputMode === 'none'), 'keyboard'),
      ...extras.map((name) => this.#extra(name)),
      ...atoms.map((atom) => sign([atom, atom])),
      ...Object.entries(SIGNS).map(sign),
      this.#key('Left', '◂'),
      this.#key('Right', '▸'),
      ...Object.entries(RARER_SIGNS).map(sign),
      button('Paste', () => paste().catch(() => this.#send({ complain: 'The browser did not let the page paste.' }))),
    ];
  }

  // Opens a dialog with a button for every key in force.
  #listKeys() {
    const rows = (this.#picture?.keys ?? []).flatMap(([names, help]) => {
      const keys = document.createElement('span');
      keys.append(...names.map((name) => this.#key(name)));
      keys.addEventListener('click', () => element('keys').close());
      return [keys, Object.assign(document.createElement('div'), { textContent: help })];
    });
    element('key-list').replaceChildren(...rows);
    element('keys').showModal();
  }
}
