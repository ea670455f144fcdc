// The page's size and speed. Sheets named on the command line are decided in the page and by `germane batch`.

import assert from 'node:assert/strict';
import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { LAPTOP, PAGE, Tab, address, germane, launch, pigeons, saved } from './browser.js';

const SECONDS = 1;
const browser = await launch();
const open = async (url) => Tab.open(await browser.newContext(LAPTOP), url);

function row(name, times) {
  times.sort((one, other) => one - other);
  console.log(`| ${name} | ${times[times.length >> 1].toFixed(1)} ms | ${times[Math.floor(times.length * 0.95)].toFixed(1)} ms |`);
}

// From the start of loading, in a new profile.
async function firstScreens(url, text) {
  const times = [];
  for (let run = 0; run < 9; run++) {
    const context = await browser.newContext(LAPTOP);
    await context.addInitScript((text) => new MutationObserver(() => {
      if (document.getElementById('rows')?.textContent.includes(text)) window.shownAt ??= performance.now();
    }).observe(document, { childList: true, subtree: true }), text);
    times.push(await (await Tab.open(context, url)).page.evaluate('shownAt'));
    await context.close();
  }
  return times;
}

// From the key's event until the rows are changed and laid out.
async function steps(sequent) {
  const tab = await open(address({ sequent }));
  const times = await tab.page.evaluate(async () => {
    const rows = document.getElementById('rows');
    const times = [];
    for (let step = 0; step < 100; step++) {
      await new Promise((resolve) => setTimeout(resolve, 50));
      const start = performance.now();
      const key = step % 20 < 10 ? 'ArrowRight' : 'ArrowLeft';
      document.body.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
      await new Promise((resolve) => new MutationObserver(resolve).observe(rows, { childList: true, subtree: true }));
      rows.getBoundingClientRect();
      times.push(performance.now() - start);
    }
    return times;
  });
  await tab.page.context().close();
  return times;
}

// Only what both decide in time is added up. A sheet in a logic other than R says so by `#! logic`.
async function compare(path) {
  const table = germane('release', 'batch', path, '--format', 'tsv', '--times', '--jobs', '1', '--timeout', `${SECONDS}`);
  const native = table.trimEnd().split('\n').slice(1).map((line) => line.split('\t'));
  const logic = readFileSync(path, 'utf8').match(/^#! logic (\S+)/m)?.[1] ?? 'R';
  const tab = await open();
  const pass = () => tab.page.workers()[0].evaluate(([sequents, logic, seconds]) => sequents.map((sequent) => {
    const start = performance.now();
    return [wasm_bindgen.verdict(sequent, logic, seconds), performance.now() - start];
  }), [native.map((cells) => cells[2]), logic, SECONDS]);
  // The browser compiles a function when it is first called, and again if it is called often.
  const passes = [native.map(([, verdict, , seconds]) => [verdict, 1000 * seconds]), await pass(), await pass()];
  await tab.page.context().close();

  const common = [...native.keys()].filter((place) => passes.every((answers) => answers[place][0] !== 'unknown'));
  for (const place of common) assert.equal(new Set(passes.map((answers) => answers[place][0])).size, 1, native[place][0]);
  const total = (answers) => common.reduce((sum, place) => sum + answers[place][1], 0);
  const decided = (answers) => answers.filter(([verdict]) => verdict !== 'unknown').length;
  const cells = passes.map((answers) => `${decided(answers)} in ${total(answers).toFixed(0)} ms, ×${(total(answers) / total(passes[0])).toFixed(1)}`);
  console.log(`| ${basename(path)} | ${cells.join(' | ')} |`);
}

function madeSheets() {
  const exercises = (...options) => germane('release', 'exercises', '--count', '500', '--size', '10', ...options);
  return [
    saved('exercises in R', exercises()),
    saved('exercises in E', exercises('--logic', 'E', '--connectives', '->')),
    saved('pigeonholes', `#! logic LR\n${[2, 3, 4, 5].map(pigeons).join('\n')}`),
  ];
}

console.log(`The page has ${(statSync(PAGE).size / 1e6).toFixed(2)} MB.\n\n| in the page | median | 95th percentile |\n|---|--:|--:|`);
const W = '(a -> a -> b) -> a -> b';
row('opening to the first screen', await firstScreens(address(), 'Type a formula'));
row('opening a link to its proof', await firstScreens(address({ sequent: W }), 'Focused proof'));
row('a step in a classroom proof', await steps(W));
const chain = [...Array(200).keys()].map((link) => `(p${link} -> p${link + 1})`).join(' -> ');
row('a step in a proof of 400 arrows', await steps(`${chain} -> p0 -> p200`));
console.log('\n| sheet | native | in a new page | once more |\n|---|--:|--:|--:|');
for (const path of process.argv.length > 2 ? process.argv.slice(2) : madeSheets()) await compare(path);
await browser.close();
