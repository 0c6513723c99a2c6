import { propfind } from '../dav.js';
import { button, chooseFiles, element, nameIn, quoted } from '../dom.js';
import { report } from '../each.js';
import { folderHref, refresh, tray } from '../listing.js';
import { discard } from './chunks.js';
import { forget, type Unfinished, unfinishedIn } from './journal.js';
import { upload } from './upload.js';

const MAX_OFFERS = 3;

function offer({ href, part, size }: Unfinished, stored: number): void {
  const names = href.slice(folderHref().length).split('/').map(decodeURIComponent);
  async function resume(): Promise<void> {
    const [file] = await chooseFiles({});
    if (!file) return;
    if (file.name !== nameIn(href)) throw new Error(`Choose ${quoted(nameIn(href))}, and not ${quoted(file.name)}.`);
    await upload([{ names, file }]);
  }
  async function drop(): Promise<void> {
    await discard(part);
    forget(href);
    panel.remove();
    await refresh();
  }
  const text = `The upload of ${quoted(names.join('/'))} stopped at ${Math.floor((100 * stored) / size)}%`;
  const panel = element(
    'div',
    { className: 'panel', role: 'group', ariaLabel: text },
    element('strong', {}, text),
    element('small', {}, 'Choose the same file again, and it goes on from there.'),
    element(
      'div',
      { className: 'buttons' },
      button('Discard', () => drop().catch(report)),
      button('Resume…', () => resume().catch(report), 'primary'),
    ),
  );
  panel.dataset.unfinished = href;
  tray.append(panel);
}

/** After a reload, a page cannot open a file by itself. So it says which ones to choose again. */
export async function offerUnfinished(): Promise<void> {
  let offers = 0;
  for (const unfinished of unfinishedIn(folderHref())) {
    const found = await propfind(unfinished.part, '0').catch(() => undefined);
    const [part] = found ?? [];
    if (found && !part) forget(unfinished.href);
    if (!part) continue;
    offer(unfinished, part.size);
    if (++offers === MAX_OFFERS) return;
  }
}
