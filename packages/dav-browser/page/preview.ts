import { request } from './dav.js';
import { showDialog } from './dialog.js';
import { element, messageOf, nameIn } from './dom.js';

const TEXT_LIMIT = 256 * 1024;

function decode(bytes: Uint8Array, cut: boolean): string {
  const mark = `${bytes[0]} ${bytes[1]}`;
  const encoding = mark === '255 254' ? 'utf-16le' : mark === '254 255' ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: cut });
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

const note = (text: string): HTMLElement => element('p', { className: 'note' }, text);

async function textOf(href: string): Promise<HTMLElement[]> {
  const response = await request('GET', href, { headers: { Range: `bytes=0-${TEXT_LIMIT}` } }, [416]);
  const bytes = new Uint8Array(response.ok ? await response.arrayBuffer() : new ArrayBuffer(0));
  if (bytes.length === 0) return [note('This file is empty.')];
  const cut = bytes.length > TEXT_LIMIT;
  const text = decode(bytes, cut);
  if (text.includes('\0')) return [note('This file is not text.')];
  return [
    element('pre', { tabIndex: 0 }, text),
    ...(cut ? [note('This is only the beginning. Download the file for the rest.')] : []),
  ];
}

/** Shows a file as a picture or as plain text. Neither can run script, whatever the file holds. */
export async function preview(href: string, kind: 'image' | 'text'): Promise<void> {
  const name = nameIn(href);
  const stage = element('div', { className: 'preview' }, note('Loading…'));
  if (kind === 'image') {
    const onerror = (): void => stage.replaceChildren(note('This picture cannot be shown.'));
    stage.replaceChildren(element('img', { src: href, alt: name, onerror }));
  } else {
    void textOf(href)
      .catch((error) => [note(messageOf(error))])
      .then((nodes) => stage.replaceChildren(...nodes));
  }
  const extra = element('a', { className: 'button', href, download: name }, 'Download');
  await showDialog({ title: name, content: [stage], cancel: 'Close', wide: true, extra });
}
