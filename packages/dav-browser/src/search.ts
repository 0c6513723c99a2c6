import { type Existing, isDavError, type MethodContext, nameOf } from '@sabrewing/dav-server';
import { searchable } from './listing.js';

export const MAX_MATCHES = 500;
export const MAX_SECONDS = 20;
export const MAX_TERM_LENGTH = 256;
/** How long it runs before it lets other requests in. */
const TURN_MS = 8;

/** Why a search has ended. */
export type Outcome = 'complete' | 'full' | 'late';

/** What the user may read below a folder and has every word in its name, as it is found. */
export async function* search(
  { tree, request }: MethodContext,
  folder: Existing,
  term: string,
): AsyncGenerator<Existing[], Outcome> {
  const words = searchable(term).split(/\s+/).filter(Boolean);
  const matches = ({ address }: Existing): boolean => {
    const name = searchable(nameOf(address));
    return words.every((word) => name.includes(word));
  };
  const deadline = performance.now() + MAX_SECONDS * 1000;
  let [room, turnEnds] = [MAX_MATCHES, 0];
  // Level by level, so that the nearest come first.
  for (let level = [folder]; level.length > 0; ) {
    const next: Existing[] = [];
    for (const current of level) {
      const batches = tree.list(current);
      try {
        for (let isDone = false; !isDone; ) {
          if (performance.now() > turnEnds) {
            await new Promise(setImmediate);
            turnEnds = performance.now() + TURN_MS;
          }
          if (performance.now() > deadline || request.signal?.aborted) return 'late';
          const { done = false, value: batch = [] }: { done?: boolean | undefined; value?: Existing[] } = await batches
            .next()
            .catch(unlessUnlistable);
          isDone = done;
          // A linked folder could form a loop.
          for (const member of batch)
            if (member.entry.kind === 'folder' && member.entry.linkTo === undefined) next.push(member);
          const found = batch.filter(matches);
          if (found.length > 0 && room > 0) yield found.slice(0, room);
          room -= found.length;
          if (room < 0) return 'full';
        }
      } finally {
        await batches.return(undefined);
      }
    }
    level = next;
  }
  return 'complete';
}

function unlessUnlistable(error: unknown): { done?: boolean; value?: Existing[] } {
  if (!isDavError(error) || error.status >= 500) throw error;
  return { done: true };
}
