import { request } from './dav.js';
import { chooseFiles, element, holdPage, plain, plural, quoted } from './dom.js';
import { complain, inform, tray } from './listing.js';

/** The server sends the total, then a line for each item, and then that it is done. */
interface Line {
  total?: number;
  item?: string;
  outcome?: 'created' | 'replaced' | 'unchanged' | 'failed';
  reason?: string;
  done?: true;
}

async function* linesOf({ body }: Response): AsyncGenerator<Line> {
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = '', piece = await reader?.read(); piece && !piece.done; piece = await reader?.read()) {
    const lines = (rest + piece.value).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) yield JSON.parse(line);
  }
}

/** Takes a whole `.ics` or `.vcf` into a collection, and names each item that the server could not take. */
export async function importInto(
  [href = '']: string[],
  { name = '', extension = '', mediaType = '' }: DOMStringMap,
): Promise<void> {
  const [file] = await chooseFiles({ accept: extension });
  if (!file) return;
  const bar = element('progress', { ariaLabel: 'Import progress' });
  const label = element('strong', { role: 'status' }, `Importing ${quoted(file.name)}…`);
  const panel = element('div', { className: 'panel' }, label, bar);
  tray.append(panel);
  const release = holdPage();
  const counts = { created: 0, replaced: 0, unchanged: 0, failed: 0 };
  const failures: string[] = [];
  let isDone = false;
  try {
    const response = await request('POST', `${href}?import`, { headers: { 'Content-Type': mediaType }, body: file });
    for await (const { total, item = '', outcome, reason, done } of linesOf(response)) {
      if (total) Object.assign(bar, { max: total, value: 0 });
      if (outcome) [counts[outcome], bar.value] = [counts[outcome] + 1, bar.value + 1];
      if (outcome === 'failed') failures.push(plain(`${item}: ${reason}`));
      isDone ||= done === true;
    }
  } finally {
    release();
    panel.remove();
    if (failures.length > 0) complain(`${plural(failures.length, 'item')} could not be imported`, failures);
  }
  if (!isDone) throw new Error('The import was cut off. Import the file again: what has arrived is not doubled.');
  const known = counts.unchanged > 0 ? `, and ${counts.unchanged} already there` : '';
  inform(`${plural(counts.created + counts.replaced, 'item')} imported into ${quoted(name)}${known}`);
}
