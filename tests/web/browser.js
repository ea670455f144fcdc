// Opens the built page from disk in Chromium, and drives it as a user would.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const TARGET = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? 'target');
export const PAGE = join(TARGET, 'web/germane.html');

export const LAPTOP = { viewport: { width: 1366, height: 650 } };
export const TABLET = { viewport: { width: 820, height: 1100 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true };
export const PHONE = { viewport: { width: 390, height: 660 }, deviceScaleFactor: 3, hasTouch: true, isMobile: true };

const scratch = mkdtempSync(join(tmpdir(), 'germane-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));

export function saved(name, text) {
  const path = join(mkdtempSync(join(scratch, 'file-')), name);
  writeFileSync(path, text);
  return path;
}

export function germane(profile, ...args) {
  try {
    return execFileSync(join(TARGET, profile, 'germane'), args, { encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 28 });
  } catch (error) {
    // The exit code is the verdict.
    if (!error.stdout) throw error;
    return error.stdout;
  }
}

export function launch() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium')).find(existsSync);
  const executablePath = process.env.CHROMIUM ?? onPath;
  assert(executablePath, 'put chromium on PATH, or name a browser in CHROMIUM');
  assert(existsSync(PAGE), 'build the page first, with `cargo web`');
  return chromium.launch({ executablePath });
}

export const address = (settings = {}, page = PAGE) =>
  `${pathToFileURL(page)}#${Object.entries(settings).map(([key, value]) => `${key}=${encodeURIComponent(value)}`).join('&')}`;

// A theorem whose every proof is too long to be found.
export function pigeons(holes) {
  const range = (length) => [...Array(length).keys()];
  const sits = range(holes + 1).map((pigeon) => range(holes).map((hole) => `p${pigeon}h${hole}`));
  const clashes = range(holes).flatMap((hole) =>
    range(holes + 1).flatMap((one) => range(one).map((other) => `(${sits[one][hole]} & ${sits[other][hole]})`)));
  return `${sits.map((places) => `(${places.join(' | ')})`).join(' & ')} -> ${clashes.join(' | ')}`;
}

export class Tab {
  // Errors of the page's own, and whatever it has asked a network for.
  faults = [];

  static async open(context, url = address()) {
    const tab = new Tab();
    tab.page = await context.newPage();
    tab.page.on('pageerror', (error) => tab.faults.push(error.message));
    tab.page.on('console', (message) => message.type() === 'error' && tab.faults.push(message.text()));
    tab.page.on('request', (request) => /^(file|blob|data):/.test(request.url()) || tab.faults.push(request.url()));
    await tab.page.goto(url);
    return tab.settled();
  }

  async settled() {
    await this.page.waitForSelector('#screen[aria-busy=false]');
    return this;
  }

  // A read waits for the writes before it.
  written() {
    return this.page.evaluate(() => new Promise((resolve) => {
      indexedDB.open('germane').onsuccess = ({ target }) => (target.result.transaction('records').objectStore('records').count().onsuccess = resolve);
    }).then(() => {}));
  }

  async reload() {
    await this.page.reload();
    await this.settled();
  }

  text() {
    return this.page.$$eval('#rows > div', (rows) => rows.map((row) => row.textContent).join('\n'));
  }

  async shows(text) {
    const isThere = (text) => document.getElementById('rows').textContent.includes(text);
    await this.page.waitForFunction(isThere, text).catch(async () => assert.fail(`no "${text}" in\n${await this.text()}`));
  }

  async keys(names) {
    for (const name of names.split(' ')) {
      await this.page.keyboard.press(name);
      await this.settled();
    }
  }

  // The middle of the place where the text stands, in the last row that has it.
  async find(text, rowOf = (rows) => rows.findLastIndex((line) => line.includes(text))) {
    await this.shows(text);
    const rows = (await this.text()).split('\n');
    const row = rowOf(rows);
    return this.page.evaluate(([column, row]) => {
      const { left, top, height } = document.querySelectorAll('#rows > div')[row].getBoundingClientRect();
      const cell = parseFloat(document.getElementById('screen').style.getPropertyValue('--cell'));
      return [left + column * cell, top + height / 2];
    }, [rows[row].indexOf(text) + text.length / 2, row]);
  }

  async tap(...texts) {
    for (const text of texts) {
      await this.page.touchscreen.tap(...await this.find(text));
      await this.settled();
    }
  }

  // In the first row and column that have these headings.
  async tapCell(rowHeading, columnHeading) {
    const first = (text) => this.find(text, (rows) => rows.findIndex((line) => line.includes(text)));
    await this.page.touchscreen.tap((await first(columnHeading))[0], (await first(rowHeading))[1]);
    await this.settled();
  }

  async tapButtons(...names) {
    for (const name of names) {
      await this.page.getByRole('button', { name, exact: true }).last().tap();
      await this.settled();
    }
  }

  async download(cause) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), cause()]);
    const bytes = readFileSync(await download.path());
    return { name: download.suggestedFilename(), text: bytes.toString(), path: saved(download.suggestedFilename(), bytes) };
  }

  answers() {
    return this.download(() => this.page.getByText('Download my answers').click());
  }

  async drop(name, bytes) {
    await this.page.evaluate(([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    }, [name, [...Buffer.from(bytes)]]);
  }
}
