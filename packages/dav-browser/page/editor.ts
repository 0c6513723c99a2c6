import { areEqual, hasStatus, read, request } from './dav.js';
import { showDialog } from './dialog.js';
import { button, element, holdPage, messageOf, nameIn, parentOf, quoted } from './dom.js';
import { focusRow, inform, refresh } from './listing.js';
import { decode, encode } from './text-codec.js';

const EDIT_LIMIT = 2 * 2 ** 20;

type Bytes = Uint8Array<ArrayBuffer>;

/** Stores a text beside the file, under a name that is free, and gives its href. */
async function saveBeside(href: string, body: Bytes): Promise<string> {
  const [, stem, ending = ''] = /^(.+?)(\.[^.]*)?$/s.exec(nameIn(href)) ?? [];
  const local = new Date(Date.now() - new Date().getTimezoneOffset() * 60_000);
  const time = local.toISOString().slice(0, 16).replace('T', ' ').replace(':', '.');
  for (let number = 1; ; number++) {
    const copy =
      parentOf(href) + encodeURIComponent(`${stem} (conflict ${time}${number > 1 ? ` ${number}` : ''})${ending}`);
    const { ok } = await request('PUT', copy, { headers: { 'If-None-Match': '*' }, body }, number < 50 ? [412] : []);
    if (ok) return copy;
  }
}

/** Gives the href of the copy, if somebody else has saved first. */
async function save(href: string, body: Bytes, etag: string): Promise<string | undefined> {
  if ((await request('PUT', href, { headers: { 'If-Match': etag }, body }, [412])).ok) return undefined;
  // It may have been this very text, whose answer was lost.
  const theirs = await read(href, 0, body.length + 1).catch((error) =>
    hasStatus(error, 404) ? undefined : Promise.reject(error),
  );
  if (theirs && areEqual(theirs.bytes, body)) return undefined;
  return saveBeside(href, body).catch((error) => {
    throw new Error(
      `Somebody else has changed the file, and your text could not be stored beside it. ${messageOf(error)} Download your text to keep it.`,
    );
  });
}

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text]));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Lets the user change a text file. It keeps its encoding and its line ends, and no text is ever written over unseen. */
export async function edit([href = '']: string[]): Promise<void> {
  const name = nameIn(href);
  const { bytes, etag } = await read(href, 0, EDIT_LIMIT + 1);
  const file = decode(bytes);
  if (bytes.length > EDIT_LIMIT)
    throw new Error(`${quoted(name)} has more than 2 MiB, which is too much to edit here.`);
  if (file.text.includes('\0')) throw new Error(`${quoted(name)} is not text.`);
  if (!etag) throw new Error('The server sent no ETag, so saving could overwrite the work of somebody else.');

  const area = element('textarea', {
    value: file.text,
    ariaLabel: `Text of ${name}`,
    spellcheck: false,
    autofocus: true,
  });
  const initial = area.value;
  const isChanged = (): boolean => area.value !== initial;
  area.setSelectionRange(0, 0);
  area.onkeydown = (event) => {
    if (event.key !== 's' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    area.form?.requestSubmit();
  };
  const release = holdPage(isChanged);
  let copy: string | undefined;
  const saved = await showDialog({
    title: `Edit ${quoted(name)}`,
    content: [area],
    confirm: 'Save',
    wide: true,
    extra: button('Download', () => download(name, area.value)),
    async submit() {
      // What is typed while it is on its way would be lost with the dialog.
      area.readOnly = true;
      try {
        if (isChanged()) copy = await save(href, encode(area.value, file), etag);
      } finally {
        area.readOnly = false;
      }
    },
    mayClose: async () =>
      !isChanged() ||
      showDialog({
        title: 'Discard your changes?',
        content: [],
        confirm: 'Discard',
        cancel: 'Keep editing',
        danger: true,
      }),
  }).finally(release);
  if (!saved) return;
  if (copy !== undefined) {
    const text = `Somebody else changed or removed ${quoted(name)} while you were editing, and that stands. Your text is saved as ${quoted(nameIn(copy))}.`;
    await showDialog({ title: 'Both texts are kept', content: [element('p', {}, text)], cancel: 'Close' });
  }
  await refresh();
  focusRow(copy ?? href);
  inform(`Saved ${quoted(nameIn(copy ?? href))}`);
}
