import { moveTo, newFolder, remove, rename } from './actions.js';
import { element, messageOf } from './dom.js';
import { itemsOfChoice, itemsOfDrop } from './dropped.js';
import { announce, complain, listing, localizeTimes, refresh, selectedHrefs, syncSelection, tray } from './listing.js';
import { preview } from './preview.js';
import { upload } from './upload.js';

const report = (error: unknown): void => complain('The page could not be brought up to date', [messageOf(error)]);

async function choose(webkitdirectory: boolean): Promise<void> {
  const input = element('input', { type: 'file', multiple: true, webkitdirectory });
  input.onchange = () => upload(itemsOfChoice(input.files ?? [])).catch(report);
  input.click();
}

const ACTIONS = new Map<string | undefined, (hrefs: string[]) => Promise<void>>([
  ['upload-files', () => choose(false)],
  ['upload-folder', () => choose(true)],
  ['new-folder', newFolder],
  ['rename', rename],
  ['move', moveTo],
  ['delete', remove],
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
  const { href, kind } = target.closest('tr')?.dataset ?? {};
  const action = ACTIONS.get(target.closest<HTMLElement>('[data-action]')?.dataset.action);
  action?.(href === undefined ? selectedHrefs() : [href]).catch(report);
  // With a modifier key, the user wants a new tab.
  const plain = !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
  if (plain && href !== undefined && (kind === 'image' || kind === 'text') && target.closest('.name a')) {
    event.preventDefault();
    void preview(href, kind);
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
document.addEventListener('DOMContentLoaded', () => {
  localizeTimes();
  const filter = document.querySelector<HTMLInputElement>('input[type=search]');
  if (!filter) return;
  document.querySelector('main')?.append(tray);
  document.addEventListener('click', onClick);
  document.addEventListener(
    'change',
    ({ target }) => target instanceof Element && target.matches('.select input') && syncSelection(target),
  );
  document.addEventListener('keydown', ({ key }) => key === 'Escape' && closeMenus());
  filterWhileTyping(filter);
  acceptDrops();
});
