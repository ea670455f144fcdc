// Paints box-drawing signs to the edges of their cells, so that they join in any font and at any
// spacing.

// Returns the CSS rule that makes the class `name` paint one sign. `arms` are the weights up, down,
// left and right, with 0 for no arm, and `finish` is solid, dashed, double or round. `cell`, `row`
// and `pen` are a cell's width and height and a thin line's width, in the device's pixels.
function boxRule(name, arms, finish, { cell, row, pen }) {
  const px = (length) => `${length / devicePixelRatio}px`;
  // The thin lines of a cell cross at (x, y).
  const x = Math.floor((cell - pen) / 2);
  const y = Math.floor((row - pen) / 2);
  const [up, down, left, right] = arms;
  if (finish === 'round') {
    const [vertical, horizontal] = [down ? 'top' : 'bottom', right ? 'left' : 'right'];
    return `#rows .${name}::before { content: ''; border: 0 solid;
      border-${vertical}-width: ${px(pen)}; border-${horizontal}-width: ${px(pen)};
      border-${vertical}-${horizontal}-radius: ${px(x + pen)};
      top: ${px(down ? y : 0)}; height: ${px(down ? row - y : y + pen)};
      left: ${px(right ? x : 0)}; width: ${px(right ? cell - x : x + pen)}; }`;
  }

  // Returns a background layer for each arm. `extra` gives the width to add on both sides of an arm
  // of some weight. Each arm reaches across the middle, and one to the right is as long as its run.
  const bands = (colour, extra) => {
    const paint = (direction, period) => finish === 'dashed'
      ? `repeating-linear-gradient(to ${direction}, ${colour} 0 ${px(period * 0.6)}, transparent 0 ${px(period)})`
      : `linear-gradient(${colour}, ${colour})`;
    const across = (weight, start, end) =>
      `${paint('right', cell)} ${px(start)} ${px(y - extra(weight))} / ${end} ${px(pen + 2 * extra(weight))}`;
    const upright = (weight, start, end) =>
      `${paint('bottom', row / 2)} ${px(x - extra(weight))} ${px(start)} / ${px(pen + 2 * extra(weight))} ${px(end)}`;
    const reach = extra(Math.max(...arms));
    const isThrough = left === right;
    return [
      up && upright(up, 0, up === down ? row : y + pen + reach),
      down && down !== up && upright(down, y - reach, row),
      left && across(left, 0, isThrough ? '100%' : px(x + pen + reach)),
      right && !isThrough && across(right, x - reach, '100%'),
    ].filter(Boolean);
  };
  // A double line is a thick one, with a thin one in the background's colour on top.
  const layers = finish === 'double'
    ? [...bands('var(--behind)', () => 0), ...bands('currentColor', () => pen)]
    : bands('currentColor', (weight) => (weight - 1) * pen);
  return `#rows .${name} { background: ${layers.map((layer) => `${layer} no-repeat`).join()}, var(--behind); }`;
}
