import { move, propfind, request } from './dav.js';
import { askName, showDialog } from './dialog.js';
import { button, element, messageOf, nameIn, plural, quoted } from './dom.js';
import { forEach, report } from './each.js';
import { type Deletion, deleteKept, undo } from './history.js';
import { announce, focusRow, folderHref, inform, isDropBox, listing, refresh, rowOf } from './listing.js';

const subjectOf = (hrefs: string[]): string =>
  hrefs.length === 1 ? quoted(nameIn(hrefs[0] ?? '')) : plural(hrefs.length, 'item');

async function named(
  title: string,
  confirm: string,
  initial: string,
  done: string,
  apply: (href: string) => Promise<unknown>,
) {
  let href: string | undefined;
  const use = (name: string): Promise<unknown> => {
    href = folderHref() + encodeURIComponent(name);
    return apply(href);
  };
  if (!(await askName(title, confirm, initial, use)) || href === undefined) return;
  // The new folder will not be listed, so this is the only way into it.
  if (isDropBox()) return location.assign(`${href}/`);
  await refresh();
  focusRow(href);
  announce(`${done} ${nameIn(href)}`);
}

export function newFolder(): Promise<void> {
  return named('New folder', 'Create', '', 'Created', (href) => request('MKCOL', href));
}

export function rename([href = '']: string[]): Promise<void> {
  return named(`Rename ${subjectOf([href])}`, 'Rename', nameIn(href), 'Renamed to', (to) => move(href, to));
}

export async function remove(hrefs: string[]): Promise<void> {
  const mirrors = new Map(hrefs.map((href) => [href, rowOf(href)?.dataset.history]));
  const isKept = [...mirrors.values()].every(Boolean);
  const inside = hrefs.some((href) => href.endsWith('/')) ? 'Everything inside is deleted too. ' : '';
  const content = [
    element(
      'p',
      {},
      inside + (isKept ? 'You can get it back from the history for a while.' : 'This cannot be undone.'),
    ),
  ];
  if (!(await showDialog({ title: `Delete ${subjectOf(hrefs)}?`, content, confirm: 'Delete', danger: true }))) return;
  const deletions = new Map<string, Deletion>();
  await forEach(hrefs, 'deleted', async (href) => deletions.set(href, await deleteKept(href, mirrors.get(href) ?? '')));
  const gone = [...deletions.keys()];
  if (isKept && gone.length > 0)
    inform(
      `Deleted ${subjectOf(gone)}`,
      button('Undo', () => undo(deletions).catch(report), 'primary'),
    );
}

/** Lets the user walk the share's folders, and gives the one that they chose. */
async function pickFolder(moving: string[]): Promise<string | undefined> {
  const { root = '/', title = '' } = listing()?.dataset ?? {};
  const place = element('p', { className: 'place', role: 'status' });
  const choices = element('ul', { className: 'folders', tabIndex: -1, ariaLabel: 'Folders' });
  let current = folderHref();

  async function open(href: string): Promise<void> {
    try {
      const members = (await propfind(href, '1')).filter(
        (member) => member.folder && member.href !== href && !moving.includes(member.href),
      );
      const sorted = members
        .map((member) => [nameIn(member.href), member.href] as const)
        .sort(([a], [b]) => a.localeCompare(b, undefined, { numeric: true }));
      const entries = href === root ? sorted : [['↑ Parent folder', href.replace(/[^/]+\/$/, '')] as const, ...sorted];
      current = href;
      place.textContent = `To: ${[title, ...href.slice(root.length).split('/').filter(Boolean).map(decodeURIComponent)].join(' / ')}`;
      const items = entries.map(([label, target]) =>
        element(
          'li',
          {},
          element('button', { type: 'button', onclick: () => open(target).then(() => choices.focus()) }, label),
        ),
      );
      choices.replaceChildren(
        ...items,
        ...(sorted.length === 0 ? [element('li', { className: 'none' }, 'No folders in here')] : []),
      );
    } catch (error) {
      place.textContent = `${quoted(nameIn(href))} cannot be opened: ${messageOf(error)}`;
    }
  }
  await open(current);
  const submit = async (): Promise<void> => {
    if (current === folderHref()) throw new Error('Choose another folder first.');
  };
  return (await showDialog({
    title: `Move ${subjectOf(moving)}`,
    content: [place, choices],
    confirm: 'Move here',
    submit,
  }))
    ? current
    : undefined;
}

export async function moveTo(hrefs: string[]): Promise<void> {
  const folder = await pickFolder(hrefs);
  if (folder !== undefined)
    await forEach(hrefs, 'moved', (href) => move(href, folder + encodeURIComponent(nameIn(href))));
}
