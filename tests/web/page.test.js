// It behaves as a web page does, and never freezes.

import assert from 'node:assert/strict';
import { readFileSync, statSync } from 'node:fs';
import { test } from 'node:test';
import { LAPTOP, PAGE, address, germane, pigeons, saved } from './browser.js';
import { visit } from './visit.js';

const W = '(a -> a -> b) -> a -> b';

test('the page is small enough to hand out', () => {
  assert(statSync(PAGE).size <= 2_500_000);
});

test('a proof, its machine and a refutation are on screen, and an export is the command line\'s', async (t) => {
  const tab = await visit(t, LAPTOP, address({ sequent: W }));
  await tab.shows('✓ provable');
  await tab.keys('ArrowRight ArrowRight');
  await tab.shows('a is needed more than once');
  await tab.page.mouse.click(...await tab.find('2 Machine'));
  await tab.shows('B_F');
  const result = await tab.download(() => tab.keys('1 s Enter'));
  assert.match(germane('debug', 'check', result.path), /^checked: provable/);
  await tab.page.evaluate(() => (location.hash = 'sequent=a->(a->b)->b&logic=E'));
  await tab.shows('✗ unprovable');
});

test('its text can be selected, and a screen reader gets the words without the boxes', async (t) => {
  const tab = await visit(t, LAPTOP, address({ sequent: 'a -> a -> a' }));
  const [left, y] = await tab.find('assumed');
  const [right] = await tab.find('once.');
  await tab.page.mouse.move(left, y);
  await tab.page.mouse.down();
  await tab.page.mouse.move(right, y, { steps: 3 });
  await tab.page.mouse.up();
  assert.match(await tab.page.evaluate(() => getSelection().toString()), /twice, and a proof can use it only/);
  const spoken = await tab.page.locator('#rows').ariaSnapshot();
  assert.match(spoken, /a is assumed twice/);
  assert.doesNotMatch(spoken, /[─│]/);
});

test('the grid follows the window, and the colours the device', async (t) => {
  const tab = await visit(t, LAPTOP);
  const shape = async () => (await tab.text()).split('\n').length;
  const paper = () => tab.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const rows = await shape();
  await tab.page.setViewportSize({ width: 1366, height: 1000 });
  await tab.page.waitForFunction((rows) => document.getElementById('rows').children.length > rows + 10, rows);
  assert.equal(await paper(), 'rgb(255, 255, 255)');
  await tab.page.emulateMedia({ colorScheme: 'dark' });
  assert.equal(await paper(), 'rgb(22, 24, 29)');
});

test('AltGr, dead keys and paste type, and the browser keeps its shortcuts', async (t) => {
  const tab = await visit(t, { ...LAPTOP, permissions: ['clipboard-read', 'clipboard-write'] });
  const isTaken = (key) => tab.page.evaluate((key) =>
    !document.activeElement.dispatchEvent(new KeyboardEvent('keydown', { ...key, bubbles: true, cancelable: true })), key);
  const devtools = await tab.page.context().newCDPSession(tab.page);
  await tab.keys('p');
  assert(await isTaken({ key: '|', ctrlKey: true, altKey: true }));
  await isTaken({ key: 'Dead' });
  await devtools.send('Input.imeSetComposition', { text: '~', selectionStart: 1, selectionEnd: 1 });
  await devtools.send('Input.insertText', { text: '~' });
  await tab.page.evaluate(() => navigator.clipboard.writeText('p ∨ q'));
  await tab.keys('Control+v');
  await tab.shows('› p|~p ∨ q');
  for (const key of [...'acflortw+-0', 'Tab']) {
    for (const held of ['ctrlKey', 'metaKey']) assert(!await isTaken({ key, [held]: true }), key);
  }
  for (const key of ['F1', 'F5', 'F11', 'F12']) assert(!await isTaken({ key }), key);
  assert(!await isTaken({ key: 'ArrowLeft', altKey: true }));
});

test('a click in the input line moves the caret, and one on a key in the footer presses it', async (t) => {
  const tab = await visit(t, LAPTOP);
  await tab.page.keyboard.type('p->p');
  await tab.page.mouse.click(...await tab.find('p->p'));
  await tab.keys('ArrowRight q - > Enter');
  await tab.page.mouse.click(...await tab.find('next page'));
  await tab.shows('[Near miss]');
});

test('a long search shows that it works, lets keys through, and can be stopped', async (t) => {
  const tab = await visit(t, LAPTOP, address({ timeout: 600 }));
  await tab.page.keyboard.insertText(pigeons(9));
  await tab.page.keyboard.press('Enter');
  await tab.shows('Searching');
  await tab.page.keyboard.press('?');
  await tab.shows('Help');
  await tab.page.keyboard.press('Escape');
  await tab.keys('Escape');
  await tab.shows('cancelled');
});

test('in a browser that cannot pause a task, a search is stopped by starting anew', async (t) => {
  const older = saved('older.html', readFileSync(PAGE, 'utf8').replace("'Suspending' in WebAssembly", 'false'));
  const tab = await visit(t, LAPTOP, address({ timeout: 600 }, older));
  await tab.page.keyboard.insertText(pigeons(9));
  await tab.page.keyboard.press('Enter');
  await tab.shows('Searching');
  await tab.keys('Escape');
  await tab.shows('It was stopped');
  await tab.shows('p9h8');
});
