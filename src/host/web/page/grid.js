// Sets the program's rows as text in a grid that fills the window, and finds cells by their place.
//
// A *picture* is a `PaintedScreen` of ../paint.rs. Its rows are made of *runs*, each of which
// becomes a span of a fixed number of cells.

class Grid {
  columns = 0;
  rows = 0;
  // A cell's width and a row's height. They are in CSS pixels, and are whole numbers of the
  // device's.
  cell = 0;
  row = 0;
  picture = null;
  // The font size, in CSS pixels.
  #size = 0;
  // The runs of every row, since a picture brings only the rows that have changed.
  #runs = [];
  // The CSS class made for each sign or shape of lines. Their rules are in `#rules`.
  #classes = new Map();
  #rules = document.head.appendChild(document.createElement('style'));
  #ruler = document.createElement('canvas').getContext('2d');
  // The rows that have changed since a screen reader was last told.
  #unspoken = new Set();
  #speaking;

  // Chooses the font size and the grid for the window. Returns whether the number of columns or
  // rows has changed.
  fit() {
    const { width, height } = element('screen').getBoundingClientRect();
    const isTouch = document.body.classList.contains('touch');
    const usual = parseFloat(getComputedStyle(document.documentElement).fontSize);
    // The largest font size at which so many columns fit.
    const sizeFor = (columns) => Math.floor(width / columns * devicePixelRatio) / devicePixelRatio / this.#width('0', 100) * 100;
    // The size is the reader's, and yields only where the screen would not fit.
    const wanted = isTouch ? Math.min(1.25 * usual, Math.max(sizeFor(80), 0.8 * usual)) : usual;
    this.#size = Math.min(wanted, sizeFor(48), height / 16 / 1.25);
    const advance = this.#width('0', this.#size);
    const snapped = (length) => Math.max(1, Math.round(length * devicePixelRatio)) / devicePixelRatio;
    this.cell = snapped(advance);
    // A finger needs higher rows.
    const spread = isTouch ? Math.min(Math.max(height / 24.5 / this.#size, 1.25), 2) : 1.3;
    this.row = snapped(spread * this.#size);
    const lengths = { size: this.#size, cell: this.cell, row: this.row, spacing: this.cell - advance };
    for (const [name, length] of Object.entries(lengths)) element('screen').style.setProperty(`--${name}`, `${length}px`);

    this.#rules.textContent = '';
    this.#classes.clear();
    this.#runs.forEach((runs, number) => this.#setRow(number, runs));
    this.#placeCaret();
    const before = [this.columns, this.rows].join();
    this.columns = Math.min(Math.floor(width / this.cell + 0.001), 500);
    this.rows = Math.min(Math.floor(height / this.row + 0.001), 200);
    return before !== [this.columns, this.rows].join();
  }

  show(picture) {
    const rows = element('rows');
    if (!this.picture) rows.replaceChildren();
    this.picture = picture;
    while (rows.children.length < picture.height) rows.append(document.createElement('div'));
    while (rows.children.length > picture.height) rows.lastChild.remove();
    this.#runs.length = picture.height;
    for (const [number, runs] of picture.rows) {
      this.#runs[number] = runs;
      this.#setRow(number, runs);
      this.#unspoken.add(number);
    }
    document.documentElement.style.setProperty('--paper', picture.paper);
    document.documentElement.style.setProperty('--ink', picture.ink);
    this.#placeCaret();
    clearTimeout(this.#speaking);
    this.#speaking = setTimeout(() => this.#speak(), 400);
  }

  // Returns the column and row of a pointer, with fractions.
  placeOf({ clientX, clientY }) {
    const { left, top } = element('rows').getBoundingClientRect();
    return [(clientX - left) / this.cell, (clientY - top) / this.row];
  }

  // Returns the nearest cell that can be clicked within `reach` pixels of a pointer, or null.
  targetAt(pointer, reach) {
    const [x, y] = this.placeOf(pointer);
    const within = (value, start, length) => Math.min(Math.max(value, start), start + length - 0.001);
    let nearest = null;
    for (const [column, row, width, height] of this.picture?.targets ?? []) {
      const place = [within(x, column, width), within(y, row, height)];
      const distance = Math.hypot((place[0] - x) * this.cell, (place[1] - y) * this.row);
      if (distance <= reach) {
        reach = distance;
        nearest = place.map(Math.floor);
      }
    }
    return nearest;
  }

  #setRow(number, runs) {
    element('rows').children[number].replaceChildren(...runs.map(({ text, cells, css, shape }, place) => {
      const span = document.createElement('span');
      span.textContent = place === runs.length - 1 && shape === 'text' ? text.trimEnd() : text;
      span.style.cssText = `${css}--cells:${cells}`;
      if (shape === 'sign') {
        span.className = `sign ${this.#classOf(text, (name) => this.#signRule(name, text, cells))}`;
      } else if (shape.lines) {
        span.className = `lines ${this.#classOf(shape.lines.join(), (name) => boxRule(name, ...shape.lines, this.#inDevicePixels()))}`;
        span.setAttribute('aria-hidden', 'true');
      }
      return span;
    }));
  }

  // Returns the class for `key`. The first time, `ruleFor` makes its rule from its name.
  #classOf(key, ruleFor) {
    if (!this.#classes.has(key)) {
      const name = `shape${this.#classes.size}`;
      this.#classes.set(key, name);
      this.#rules.append(ruleFor(name));
    }
    return this.#classes.get(key);
  }

  // Centres a sign in its cells. One from a wider font may overhang a little, and past that is set
  // smaller.
  #signRule(name, text, cells) {
    const width = this.#width(text, this.#size);
    const scale = Math.min(1, 1.3 * cells * this.cell / width);
    return `#rows .${name} { font-size: ${scale}em; text-indent: ${(cells * this.cell - scale * width) / 2}px; }`;
  }

  #inDevicePixels() {
    const whole = (length) => Math.max(1, Math.round(length * devicePixelRatio));
    return { cell: whole(this.cell), row: whole(this.row), pen: whole(this.#size / 16) };
  }

  #width(text, size) {
    this.#ruler.font = `${size}px ${getComputedStyle(element('rows')).fontFamily}`;
    return this.#ruler.measureText(text).width;
  }

  #placeCaret() {
    const [column, row] = this.picture?.caret ?? [0, 0];
    element('caret').hidden = !this.picture?.caret;
    element('caret').style.left = element('typing').style.left = `${column * this.cell}px`;
    element('caret').style.top = `${(row + 0.5) * this.row - 0.65 * this.#size}px`;
    element('typing').style.top = `${row * this.row}px`;
  }

  // Tells a screen reader the rows that have changed, once the screen has settled.
  #speak() {
    const words = (number) => (this.#runs[number] ?? []).map((run) => (run.shape.lines ? ' ' : run.text)).join('');
    const rows = [...this.#unspoken].sort((one, other) => one - other).map((number) => words(number).replace(/ +/g, ' ').trim());
    this.#unspoken.clear();
    if (rows.some(Boolean)) element('spoken').textContent = rows.filter(Boolean).join('. ');
  }
}
