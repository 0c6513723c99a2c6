import { read } from './dav.js';
import { showDialog } from './dialog.js';
import { button, element, messageOf, nameIn, note, plain } from './dom.js';
import { edit } from './editor.js';
import { focusRow, ROW } from './listing.js';
import { decode } from './text-codec.js';

const TEXT_LIMIT = 256 * 1024;

async function textOf(href: string): Promise<HTMLElement[]> {
  const { bytes } = await read(href, 0, TEXT_LIMIT + 1);
  if (bytes.length === 0) return [note('This file is empty.')];
  const cut = bytes.length > TEXT_LIMIT;
  const { text } = decode(bytes, cut);
  if (text.includes('\0')) return [note('This file is not text.')];
  return [
    element('pre', { tabIndex: 0 }, text.replace(/\r\n?/g, '\n')),
    ...(cut ? [note('This is only the beginning. Download the file for the rest.')] : []),
  ];
}

function player(tag: 'audio' | 'video', href: string): HTMLElement {
  const onerror = (): void => made.replaceWith(note('This browser cannot play it. Download it instead.'));
  const made = element(tag, {
    src: href,
    controls: true,
    preload: 'metadata',
    ariaLabel: nameIn(href),
    autofocus: true,
    onerror,
  });
  return made;
}

/** None of these can run script as the share, whatever the file holds. Players and the viewer seek by ranges. */
const VIEWERS = new Map<string | undefined, (href: string) => HTMLElement>([
  ['audio', (href) => player('audio', href)],
  ['video', (href) => player('video', href)],
  [
    'image',
    (href) => {
      const onerror = (): void => made.replaceWith(note('This picture cannot be shown.'));
      const made = element('img', { src: href, alt: nameIn(href), onerror });
      return made;
    },
  ],
  [
    'pdf',
    (href) =>
      navigator.pdfViewerEnabled
        ? element('iframe', { src: href, title: nameIn(href) })
        : note('This browser cannot show a PDF in a page. Download it instead.'),
  ],
  [
    'text',
    (href) => {
      const waiting = note('Loading…');
      void textOf(href)
        .catch((error) => [note(messageOf(error))])
        .then((nodes) => waiting.replaceWith(...nodes));
      return waiting;
    },
  ],
]);

export const hasPreview = ({ dataset }: HTMLElement): boolean => VIEWERS.has(dataset.kind);

/** Shows the file of a row. From a picture, the buttons and the arrow keys step through the others on the page. */
export async function preview(first: HTMLElement): Promise<void> {
  const { kind, editable } = first.dataset;
  const rows = kind === 'image' ? [...document.querySelectorAll<HTMLElement>(`${ROW}[data-kind=image]`)] : [first];
  const hrefs = rows.map(({ dataset }) => dataset.href ?? '');
  let index = rows.indexOf(first);
  let title: HTMLElement | undefined;
  const current = (): string => hrefs[index] ?? '';
  const stage = element('div', { className: `preview ${kind}` });
  const download = element('a', { className: 'button' }, 'Download');
  const position = element('span', { role: 'status' });

  function step(by: number): void {
    index = (index + by + hrefs.length) % hrefs.length;
    const name = nameIn(current());
    stage.replaceChildren(VIEWERS.get(kind)?.(current()) ?? '');
    Object.assign(download, { href: current(), download: name });
    position.replaceChildren(`${index + 1} of ${hrefs.length}`, element('span', { className: 'unseen' }, `: ${name}`));
    title?.replaceChildren(plain(name));
  }
  step(0);
  const steps =
    hrefs.length > 1 &&
    element(
      'div',
      { className: 'pager' },
      button('Previous', () => step(-1)),
      position,
      button('Next', () => step(1)),
    );
  const wantsEditor = await showDialog({
    title: plain(nameIn(current())),
    content: [stage, steps],
    cancel: 'Close',
    ...(editable !== undefined && { confirm: 'Edit' }),
    wide: true,
    extra: download,
    onOpen(dialog, heading) {
      title = heading;
      dialog.onkeydown = ({ key, altKey, metaKey }) => {
        if (steps && !altKey && !metaKey && (key === 'ArrowLeft' || key === 'ArrowRight'))
          step(key === 'ArrowLeft' ? -1 : 1);
      };
    },
  });
  focusRow(current());
  if (wantsEditor) await edit([current()]);
}
