import { moveTo, newFolder, remove, rename } from './actions.js';
import { copyAddress, deleteCollection, newCollection, renameCollection } from './collections.js';
import { chooseFiles } from './dom.js';
import { report } from './each.js';
import { edit } from './editor.js';
import { restore } from './history.js';
import { importInto } from './import.js';
import { announce, listing, localizeTimes, ROW, refresh, selectedHrefs, syncSelection, tray } from './listing.js';
import { hasPreview, preview } from './preview.js';
import { revoke, share } from './share.js';
import { itemsOfChoice, itemsOfDrop } from './upload/dropped.js';
import { offerUnfinished } from './upload/unfinished.js';
import { upload } from './upload/upload.js';

const choose = async (webkitdirectory: boolean): Promise<void> =>
  upload(itemsOfChoice(await chooseFiles({ multiple: true, webkitdirectory })));

/** Each gets what it is about, and the data of its button, its row and the listing. */
const ACTIONS = new Map<string | undefined, (hrefs: string[], data: DOMStringMap) => Promise<void>>([
  ['upload-files', () => choose(false)],
  ['upload-folder', () => choose(true)],
  ['new-folder', newFolder],
  ['rename', rename],
  ['move', moveTo],
  ['delete', remove],
  ['edit', edit],
  ['share', share],
  ['revoke', revoke],
  ['restore-version', ([href = ''], { original = '' }) => restore(href, original, true)],
  ['restore-deleted', ([href = ''], { original = '' }) => restore(href, original, false)],
  ['new-collection', newCollection],
  ['rename-collection', renameCollection],
  ['delete-collection', deleteCollection],
  ['copy-address', copyAddress],
  ['import', importInto],
]);

function closeMenus(except?: Element | null): void {
  for (const menu of document.querySelectorAll<HTMLDetailsElement>('.menu[open]')) {
    if (menu === except) continue;
    if (menu.contains(document.activeElement)) menu.querySelector('summary')?.focus();
    menu.open = false;
  }
}

function onClick(event: MouseEvent): void {
  if (!(event.target instanceof Element)) return;
  const { target } = event;
  closeMenus(target.closest('summary')?.parentElement);
  const [row, control] = [target.closest<HTMLElement>(ROW), target.closest<HTMLElement>('[data-action]')];
  const href = control?.closest<HTMLElement>('[data-href]')?.dataset.href;
  const data = { ...listing()?.dataset, ...row?.dataset, ...control?.dataset };
  ACTIONS.get(control?.dataset.action)?.(href === undefined ? selectedHrefs() : [href], data).catch(report);
  // With a modifier key, the user wants a new tab.
  const plain = !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
  if (plain && row && hasPreview(row) && target.closest('.name > a')) {
    event.preventDefault();
    preview(row).catch(report);
  }
}

function filterWhileTyping(input: HTMLInputElement): void {
  let timer: number | undefined;
  input.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      const url = new URL(document.URL);
      url.searchParams.delete('page');
      if (input.value) url.searchParams.set('q', input.value);
      else url.searchParams.delete('q');
      history.replaceState(null, '', url);
      refresh().then(() => announce(document.getElementById('tally')?.textContent ?? ''), report);
    }, 150);
  };
}

function acceptDrops(): void {
  const writable = (): boolean => listing()?.dataset.writable !== undefined;
  const show = (on: boolean): boolean => document.body.classList.toggle('dropping', on && writable());
  // Also where nothing may be written: the browser would leave the page to show the file.
  document.ondragover = (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    event.dataTransfer.dropEffect = writable() ? 'copy' : 'none';
    show(true);
  };
  document.ondragleave = (event) => void (event.relatedTarget === null && show(false));
  document.ondrop = (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    show(false);
    if (writable()) itemsOfDrop(event.dataTransfer).then(upload).catch(report);
  };
}

// Before the first paint, so that the controls which need scripts do not make the page jump.
document.documentElement.classList.add('scripts');
// At once, since the first matches of a search show long before its page has loaded.
document.addEventListener('click', onClick);
document.addEventListener('keydown', ({ key }) => key === 'Escape' && closeMenus());
document.addEventListener(
  'change',
  ({ target }) => target instanceof Element && target.matches('.select input') && syncSelection(target),
);
document.addEventListener('DOMContentLoaded', () => {
  localizeTimes();
  if (!listing()) return;
  document.querySelector('main')?.append(tray);
  const filter = document.querySelector<HTMLInputElement>('input[name=q]');
  if (filter) filterWhileTyping(filter);
  acceptDrops();
  if (listing()?.dataset.resumable !== undefined) offerUnfinished().catch(report);
});
