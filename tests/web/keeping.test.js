// Work outlives a crash, a trap and a second tab, and the page says when it cannot.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { LAPTOP, Tab, address } from './browser.js';
import { visit } from './visit.js';

const ON_SHEET = address({ sheet: 'q1: p -> p\nq2: q -> q\n' });

async function asksBeforeLeaving(tab) {
  const asked = tab.page.waitForEvent('dialog').then((dialog) => dialog.accept().then(() => true), () => false);
  await tab.page.close({ runBeforeUnload: true });
  return asked;
}

test('work, progress and the theme outlive a crash', async (t) => {
  const tab = await visit(t, LAPTOP, ON_SHEET);
  await tab.keys('t t Enter > Enter <');
  const paper = ({ page }) => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const chosen = await paper(tab);
  await tab.written();
  const devtools = await tab.page.context().newCDPSession(tab.page);
  devtools.send('Page.crash').catch(() => {});
  await tab.page.waitForEvent('crash');

  const again = await Tab.open(tab.page.context(), ON_SHEET);
  await again.shows('1 of 2 solved');
  assert.equal(await paper(again), chosen);
  assert.notEqual(await paper(await visit(t, LAPTOP)), chosen);
  await again.keys('Enter');
  assert.equal(await asksBeforeLeaving(again), false);
});

test('two tabs on one sheet lose nothing of each other', async (t) => {
  const one = await visit(t, LAPTOP, ON_SHEET);
  const other = await Tab.open(one.page.context(), ON_SHEET);
  await one.keys('Enter > Enter');
  await other.keys('ArrowDown Enter > Enter <');
  await one.keys('<');
  for (const tab of [other, one]) assert.equal((await tab.answers()).text.match(/->I/g).length, 2);
});

for (const [words, sabotage] of Object.entries({
  'keeps nothing': () => Object.defineProperty(window, 'indexedDB', { get: () => undefined }),
  'store is full': () => (IDBObjectStore.prototype.put = () => {
    throw new DOMException('', 'QuotaExceededError');
  }),
})) {
  test(`a browser that says "${words}" is known at once, and the work can still be handed in`, async (t) => {
    const tab = await visit(t, { ...LAPTOP, prepare: sabotage }, ON_SHEET);
    await tab.page.getByRole('alert').getByText(words).waitFor();
    await tab.keys('Enter > Enter <');
    assert.match((await tab.answers()).text, /p -> p +->I/);
    assert.equal(await asksBeforeLeaving(tab), true);
  });
}

test('a trap brings the work back with a message', async (t) => {
  const tab = await visit(t, LAPTOP, ON_SHEET);
  await tab.keys('Enter > Enter');
  // With its stack used up, the program traps in the next call.
  await tab.page.workers()[0].evaluate('wasm.__stack_pointer.value = 16');
  await tab.keys('ArrowUp');
  await tab.shows('had to start again');
  await tab.keys('<');
  await tab.shows('✓ proved');
});
