import { request } from '../dav.js';
import { showDialog } from '../dialog.js';
import { button, element, holdPage, messageOf, plural, quoted } from '../dom.js';
import { complain, folderHref, refresh, tray } from '../listing.js';
import type { Item } from './dropped.js';
import { sendFile } from './send-file.js';

const PARALLEL = 3;

/** Asks whether to replace a file, one question at a time, until an answer is given for all. */
function replacementQuestions(many: boolean, signal: AbortSignal): (path: string) => Promise<boolean> {
  let forAll: boolean | undefined;
  let queue = Promise.resolve(false);
  async function ask(path: string): Promise<boolean> {
    if (forAll !== undefined || signal.aborted) return forAll ?? false;
    const same = element('input', { type: 'checkbox' });
    const content = [
      element('p', {}, 'A file of this name is already there. Its content would be lost.'),
      many && element('label', { className: 'option' }, same, 'Do the same for the rest'),
    ];
    const replace = await showDialog({
      title: `Replace ${quoted(path)}?`,
      content,
      confirm: 'Replace',
      cancel: 'Skip',
      danger: true,
    });
    if (same.checked) forAll = replace;
    return replace;
  }
  return (path) => {
    queue = queue.then(() => ask(path));
    return queue;
  };
}

/** Uploads into the current folder, with a panel that shows how far it is. */
export async function upload(items: Item[]): Promise<void> {
  if (items.length === 0) return;
  const files = items.flatMap(({ names, file }) => (file ? { names, file } : []));
  const hrefOf = (names: string[]): string => folderHref() + names.map(encodeURIComponent).join('/');
  const controller = new AbortController();
  const { signal } = controller;
  const mayReplace = replacementQuestions(files.length > 1, signal);

  // Each file counts for one byte more, so that empty ones move the bar too.
  const bar = element('progress', {
    max: files.reduce((sum, { file }) => sum + file.size + 1, 0) || 1,
    value: 0,
    ariaLabel: 'Upload progress',
  });
  const doing = `Uploading ${plural(files.length, 'file')}…`;
  const label = element('strong', { role: 'status' }, doing);
  let waiting = 0;
  const onWaiting = (isWaiting: boolean): void => {
    waiting += isWaiting ? 1 : -1;
    label.textContent = waiting > 0 ? 'The connection is lost. Trying again…' : doing;
  };
  const cancel = button('Cancel', () => controller.abort());
  const panel = element('div', { className: 'panel' }, element('div', { className: 'line' }, label, cancel), bar);
  for (const offer of tray.querySelectorAll<HTMLElement>('[data-unfinished]'))
    if (files.some(({ names }) => hrefOf(names) === offer.dataset.unfinished)) offer.remove();
  tray.append(panel);
  const release = holdPage();

  const failures: string[] = [];
  const fail = (names: string[], error: unknown): void => {
    if (!signal.aborted) failures.push(`${quoted(names.join('/'))}: ${messageOf(error)}`);
  };
  const counts = { uploaded: 0, skipped: 0 };

  async function work(): Promise<void> {
    for (let next = files.shift(); next && !signal.aborted; next = files.shift()) {
      const { names, file } = next;
      let shown = 0;
      const onProgress = (bytes: number): void => {
        bar.value += bytes - shown;
        shown = bytes;
      };
      await sendFile({ file, href: hrefOf(names), signal, onProgress, onWaiting }, () =>
        mayReplace(names.join('/')),
      ).then(
        (isSent) => counts[isSent ? 'uploaded' : 'skipped']++,
        (error) => fail(names, error),
      );
      onProgress(file.size + 1);
    }
  }

  for (const { names, file, problem } of items) {
    if (problem) fail(names, problem);
    else if (!file && !signal.aborted)
      await request('MKCOL', hrefOf(names), {}, [405]).catch((error) => fail(names, error));
  }
  await Promise.all(Array.from({ length: PARALLEL }, work));
  release();

  if (failures.length > 0) complain(`${plural(failures.length, 'item')} could not be uploaded`, failures);
  await refresh().finally(() => {
    bar.remove();
    cancel.remove();
    label.textContent = `${signal.aborted ? 'Cancelled. ' : ''}${plural(counts.uploaded, 'file')} uploaded${counts.skipped > 0 ? `, ${counts.skipped} skipped` : ''}`;
    setTimeout(() => panel.remove(), failures.length > 0 && counts.uploaded === 0 ? 0 : 5000);
  });
}
