import { request } from './dav.js';
import { button, element, isSameHref, plural } from './dom.js';

/** A row of a table, or a tile of the gallery. */
export const ROW = ':is(tr, li)[data-href]';

const FORMAT = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export const tray: HTMLElement = element('div', { className: 'tray' });
const spoken = element('p', { className: 'unseen', role: 'status' });
const selectionBar = element('div', {
  className: 'panel selection',
  hidden: true,
  role: 'group',
  ariaLabel: 'Selection',
});
tray.append(spoken, selectionBar);

/** The part of a folder's page that changes. Other pages have none. */
export const listing = (): HTMLElement | null => document.getElementById('listing');
export const folderHref = (): string => listing()?.dataset.href ?? '';

export const isDropBox = (): boolean => listing()?.dataset.dropBox !== undefined;

export function localizeTimes(): void {
  for (const time of document.querySelectorAll('time')) time.textContent = FORMAT.format(new Date(time.dateTime));
}

/** Tells a screen reader what a sighted user can see has happened. */
export function announce(text: string): void {
  spoken.textContent = text;
}

/** Shows what has been done. With something to do about it, that stays until it is dismissed or the next one comes. */
export function inform(text: string, action?: HTMLButtonElement): void {
  tray.querySelector('.done')?.remove();
  const leave = (): void => {
    if (panel.contains(document.activeElement)) listing()?.focus({ preventScroll: true });
    panel.remove();
  };
  const line = element(
    'div',
    { className: 'line' },
    element('strong', {}, text),
    action,
    action && button('Dismiss', leave),
  );
  const panel = element('div', { className: 'panel done' }, line);
  action?.addEventListener('click', leave);
  tray.append(panel);
  announce(text);
  if (action) action.focus();
  else setTimeout(leave, 6000);
}

/** Shows what went wrong, until it is dismissed. */
export function complain(title: string, details: string[]): void {
  const items = details.slice(0, 100).map((detail) => element('li', {}, detail));
  const head = element(
    'div',
    { className: 'line' },
    element('strong', {}, title),
    button('Dismiss', () => panel.remove()),
  );
  const panel = element(
    'div',
    { className: 'panel failed', role: 'alert' },
    head,
    element('ul', { tabIndex: 0 }, ...items),
  );
  tray.append(panel);
}

const checkboxes = (where: string): HTMLInputElement[] => [
  ...document.querySelectorAll<HTMLInputElement>(`${where} .select input`),
];

export function selectedHrefs(): string[] {
  return checkboxes('tbody').flatMap((box) => (box.checked ? (box.closest('tr')?.dataset.href ?? []) : []));
}

/** Brings the box at the top and the bar of actions in line with the rows, after a click on `changed`. */
export function syncSelection(changed?: EventTarget | null): void {
  const [[all], rows] = [checkboxes('thead'), checkboxes('tbody')];
  if (all && changed === all) for (const box of rows) box.checked = all.checked;
  const count = selectedHrefs().length;
  if (all) Object.assign(all, { checked: count === rows.length, indeterminate: count > 0 && count < rows.length });
  const action = (label: string, look: string): HTMLButtonElement => {
    const made = element('button', { className: `button ${look}` }, label);
    made.dataset.action = label.toLowerCase();
    return made;
  };
  selectionBar.hidden = count === 0;
  const line = element(
    'div',
    { className: 'line' },
    element('strong', {}, `${plural(count, 'item')} selected`),
    action('Move', ''),
    action('Delete', 'danger'),
  );
  selectionBar.replaceChildren(...(count > 0 ? [line] : []));
}

let latest = 0;

/** Loads the listing again. The server renders it, so it is the same with and without scripts. */
export async function refresh(): Promise<void> {
  const turn = ++latest;
  const page = await (
    await request('GET', folderHref() + location.search, { headers: { Accept: 'text/html' } })
  ).text();
  const [old, fresh] = [listing(), new DOMParser().parseFromString(page, 'text/html').getElementById('listing')];
  if (turn !== latest || !old || !fresh) return;
  const focusedRow = old.contains(document.activeElement)
    ? (document.activeElement?.closest<HTMLElement>(ROW)?.dataset.href ?? '')
    : undefined;
  old.replaceWith(fresh);
  localizeTimes();
  syncSelection();
  if (focusedRow !== undefined) focusRow(focusedRow);
}

export const rowOf = (href: string): HTMLElement | undefined =>
  [...document.querySelectorAll<HTMLElement>(ROW)].find(({ dataset }) => isSameHref(dataset.href ?? '', href));

/** Puts the keyboard on a row or, if that is gone, at the top of the listing. */
export function focusRow(href: string): void {
  const control = rowOf(href)?.querySelector<HTMLElement>('a[href]:not(.menu *), summary');
  if (control) control.focus();
  else listing()?.focus({ preventScroll: true });
}
