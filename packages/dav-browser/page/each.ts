import { messageOf, nameIn, plural, quoted } from './dom.js';
import { announce, complain, focusRow, refresh } from './listing.js';

export const report = (error: unknown): void => complain('That did not work', [messageOf(error)]);

/** One that fails does not stop the others. */
export async function forEach(hrefs: string[], done: string, apply: (href: string) => Promise<unknown>): Promise<void> {
  const failures: string[] = [];
  for (const href of hrefs)
    await apply(href).catch((error) => failures.push(`${quoted(nameIn(href))}: ${messageOf(error)}`));
  if (failures.length > 0) complain(`${plural(failures.length, 'item')} could not be ${done}`, failures);
  await refresh();
  focusRow(hrefs[0] ?? '');
  announce(`${plural(hrefs.length - failures.length, 'item')} ${done}`);
}
