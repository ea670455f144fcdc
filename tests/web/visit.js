// One browser for a file's tests, and a new profile for each visit.

import assert from 'node:assert/strict';
import { after } from 'node:test';
import { Tab, launch } from './browser.js';

let browser;
after(() => browser?.close());

// A new profile with no network, which lasts for one test. `prepare` runs in the page before its own scripts.
export async function visit(test, { prepare, ...device }, url) {
  browser ??= await launch();
  const context = await browser.newContext({ ...device, offline: true });
  if (prepare) await context.addInitScript(prepare);
  const tab = await Tab.open(context, url);
  test.after(async () => {
    await context.close();
    assert.deepEqual(tab.faults, []);
  });
  return tab;
}
