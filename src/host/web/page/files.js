// Files that come in, and downloads, links and copies of the page that go out.

// The page as it came, without what a course site or an extension may have added.
const blankPage = document.documentElement.cloneNode(true);
for (const added of blankPage.querySelectorAll(':is(script, style, link, iframe):not([data-own])')) added.remove();

// Sends the program each file that is picked, dropped or pasted.
function listenToFiles(send) {
  const isZip = (name) => /\.zip$/i.test(name);
  const take = async (files) => {
    const read = [];
    for (const file of files) {
      const mebibytes = isZip(file.name) ? 256 : 64;
      const isTooLong = file.size > mebibytes << 20;
      const bytes = isTooLong ? null : await file.arrayBuffer().catch(() => null);
      const cause = isTooLong ? `it is longer than the limit of ${mebibytes} MiB` : 'it cannot be read as a file';
      read.push(bytes ? { file: file.name, bytes } : { complain: `${file.name}: ${cause}.` });
    }
    // Answers need their sheet first, and a file that opens would clear a complaint.
    const rank = (input) => (input.complain ? 2 : Number(input.file.includes('.answers') || isZip(input.file)));
    for (const input of read.sort((one, other) => rank(one) - rank(other))) send(input);
  };
  const picker = element('picker');
  element('open').addEventListener('click', () => picker.click());
  picker.addEventListener('change', async () => {
    await take([...picker.files]);
    picker.value = '';
  });
  for (const kind of ['dragover', 'dragleave', 'drop']) {
    document.addEventListener(kind, (event) => {
      if (!event.dataTransfer.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dropping', kind === 'dragover');
      if (kind === 'drop') take([...event.dataTransfer.files]);
    });
  }
  document.addEventListener('paste', (event) => event.clipboardData.getData('text/plain') || take([...event.clipboardData.files]));
  element('copy').addEventListener('click', () => {
    element('copy-text').select();
    document.execCommand('copy');
  });
}

function download(name, content) {
  const link = document.createElement('a');
  // With a type of text, some browsers would add an ending of their own.
  link.href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

// Returns the HTML of a copy of this page that opens on a sheet.
function pageWith(sheet) {
  const page = blankPage.cloneNode(true);
  // With no `<` in it, the text cannot end its element.
  page.querySelector('#sheet').textContent = JSON.stringify(sheet).replaceAll('<', '\\u003c');
  page.querySelector('title').textContent = `${sheet.name.replace(/\.txt$/, '')}: germane`;
  return `<!doctype html>\n${page.outerHTML}`;
}

// Shows a text in a dialog with a button to copy it.
function offerToCopy(text, remark) {
  element('copy-remark').textContent = remark;
  element('copy-text').value = text;
  element('to-copy').showModal();
  element('copy-text').select();
}

// Copies a text, and returns whether the browser allowed that. If not, the user gets a button.
async function copy(text, send) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    send('notCopied');
    offerToCopy(text, 'This browser copies only when you press the button.');
    return false;
  }
}

// Carries out one `PageRequest` of the program.
async function carryOut(request, send) {
  if (request.download) download(request.download.name, request.download.text);
  if (request.downloadBytes) download(request.downloadBytes[0], new Uint8Array(request.downloadBytes[1]));
  if (request.savePage) download(request.savePage[0], pageWith(request.savePage[1]));
  if ('pickFile' in request) element('picker').click();
  if ('copy' in request) await copy(request.copy, send);
  if (request.copyLink && await copy(`${location.href.split('#')[0]}#${request.copyLink}`, send) && location.protocol === 'file:') {
    send({ complain: 'It works only on this computer. For others, put the page on a website, or save a page with the sheet.' });
  }
}
