import { propfind, request } from './dav.js';
import { nameIn, quoted } from './dom.js';
import { forEach } from './each.js';
import { inform, refresh } from './listing.js';

/** Where the versions of something deleted lie, and a time just before that, by the server's clock. */
export interface Deletion {
  mirror: string;
  since: number;
}

const copy = (from: string, to: string, overwrite: boolean): Promise<Response> =>
  request('COPY', from, { headers: { Destination: to, Overwrite: overwrite ? 'T' : 'F' } });

export async function deleteKept(href: string, mirror: string): Promise<Deletion> {
  const began = performance.now();
  const { headers } = await request('DELETE', href);
  // Date has whole seconds, and can lag.
  return { mirror, since: (Date.parse(headers.get('date') ?? '') || 0) - (performance.now() - began) - 2000 };
}

export function undo(deletions: ReadonlyMap<string, Deletion>): Promise<void> {
  return forEach([...deletions.keys()], 'restored', async (href) => {
    const { mirror = '', since = 0 } = deletions.get(href) ?? {};
    // An older version must not pass for one that was not kept.
    const versions = (await propfind(mirror, '1')).filter(({ keptAt }) => keptAt >= since);
    const [last] = versions.sort((a, b) => b.keptAt - a.keptAt);
    if (!last) throw new Error('The history has not kept it.');
    await copy(last.href, href, false);
  });
}

/** A version takes the place of its file. What was deleted comes back only if its name is still free. */
export async function restore(version: string, original: string, overwrite: boolean): Promise<void> {
  await copy(version, original, overwrite);
  await refresh();
  inform(`Restored ${quoted(nameIn(original))}`);
}
