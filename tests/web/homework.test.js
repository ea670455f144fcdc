// A sheet's way from the teacher to the student and back to `germane grade`.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { LAPTOP, PHONE, TABLET, address, germane, saved } from './browser.js';
import { visit } from './visit.js';

const SHEET = '# Week 1\nq1: p & q -> p\nq2: p -> q -> p\n';
const ON_SHEET = address({ name: 'week1.txt', sheet: SHEET });

// Each label with its result.
function graded(sheet, answers) {
  const table = germane('debug', 'grade', saved('week1.txt', sheet), dirname(answers.path), '--format', 'tsv');
  const [head, ...rows] = table.trimEnd().split('\n').map((row) => row.split('\t'));
  return rows.map((row) => `${row[head.indexOf('label')]} ${row[head.indexOf('result')]}`);
}

test('an exercise is done by keys, with a reload halfway', async (t) => {
  const tab = await visit(t, LAPTOP, ON_SHEET);
  await tab.keys('Enter > Enter l');
  await tab.page.keyboard.type('p  &E 1');
  await tab.keys('Enter');
  await tab.reload();
  await tab.shows('∧E 1');
  await tab.keys('<');
  await tab.shows('✓ proved');
  const answers = await tab.download(() => tab.keys('D'));
  assert.equal(answers.name, 'week1.answers.txt');
  assert.deepEqual(graded(SHEET, answers), ['q1 correct']);
});

test('a teacher drops a zip on the sheet, reads the gradebook, and downloads it', async (t) => {
  const tab = await visit(t, LAPTOP, address({ name: 'week.txt', sheet: readFileSync('../formats/homework/week.txt', 'utf8') }));
  await tab.drop('class.zip', readFileSync('../formats/class.zip'));
  await tab.shows('a Moodle export; 2 students');
  await tab.keys('Enter');
  await tab.shows('2 of 5 correct');
  const graded = await tab.download(() => tab.page.getByText('Download gradebook and feedback').click());
  assert.equal(graded.name, 'week.graded.zip');
  // Only a sound zip can be listed, and in this one the feedback is known for what it is.
  const rows = germane('debug', 'grade', '../formats/homework/week.txt', graded.path, '--by-student', '--depth', '0');
  assert.match(rows, /^week\.graded( +missing){5} +0$/m);
  assert.match(graded.text, /gradebook\.tsv.*Student One\.feedback\.txt/s);
});

for (const [name, device] of Object.entries({ tablet: TABLET, phone: PHONE })) {
  test(`a proof and a countermodel are made by taps on a ${name}, with a reload halfway`, async (t) => {
    const tab = await visit(t, device, ON_SHEET);
    await tab.tap('q1', '> assume');
    await tab.tapButtons('p', 'and', 'q', 'Enter');
    // A first tap selects a row, and a second chooses it.
    await tab.tap('Enter rule', '{1}');
    await tab.shows('Picked: 1');
    await tab.tap('▶ s ∧E');
    await tab.reload();
    await tab.tap('< close');
    await tab.shows('✓ proved');

    await tab.tapButtons('Esc');
    await tab.tap('q2', 'q2', 'Countermodel', 'M matrix');
    await tab.tapCell('│ p ', '1*');
    await tab.tapCell('│ q ', '2*');
    await tab.shows('✓ refuted');
    const answers = await tab.download(() => tab.tapButtons('Download my answers'));
    assert.deepEqual(graded(SHEET, answers), ['q1 correct', 'q2 correct']);
  });
}

test('a saved page opens on its sheet, whose text stays text', async (t) => {
  const heading = '</script><script>document.title = "ran"</script><!-- <b>$& @PROGRAM@';
  const sheet = `# ${heading}\nq1: p -> p\n`;
  const teacher = await visit(t, LAPTOP);
  await teacher.page.setInputFiles('#picker', saved('<i>week.txt', sheet));
  await teacher.shows(heading);
  await teacher.keys('Enter > Enter <');
  const copy = await teacher.download(() => teacher.page.getByText('Save a page with this sheet').click());

  const student = await visit(t, LAPTOP, pathToFileURL(copy.path).href);
  await student.shows(heading);
  await student.shows('0 of 1 solved');
  assert.equal(await student.page.title(), '_i_week: germane');
  await student.keys('Enter > Enter <');
  assert.deepEqual(graded(sheet, await student.answers()), ['q1 correct']);
  assert((await student.download(() => student.keys('P'))).text === copy.text, 'a copy of a copy is the same');
});

test('a copied link opens the same sheet elsewhere', async (t) => {
  const teacher = await visit(t, { ...LAPTOP, permissions: ['clipboard-read', 'clipboard-write'] });
  await teacher.drop('week1.txt', SHEET);
  await teacher.shows('q2');
  await teacher.keys('k');
  await teacher.shows('only on this computer');
  const student = await visit(t, LAPTOP, await teacher.page.evaluate(() => navigator.clipboard.readText()));
  await student.shows('week1.txt');
  await student.shows('p → q → p');
});
