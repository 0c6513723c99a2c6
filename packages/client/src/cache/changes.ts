const MAX_REMEMBERED = 1000;

/** When each URL was last changed through this process, the oldest first. Time is the count of changes. */
const changes = new Map<string, number>();
let count = 0;
let forgottenUpTo = 0;

/** Notes that an unsafe request has outdated what is known of the URL. */
export function noteChange(url: string): void {
  changes.delete(url);
  changes.set(url, ++count);
  for (const [oldest, time] of changes) {
    if (changes.size <= MAX_REMEMBERED) break;
    changes.delete(oldest);
    forgottenUpTo = time;
  }
}

/** Gives a test for whether the URL may have changed since now. A response that was on its way then is not stored. */
export function watchChanges(url: string): () => boolean {
  const since = count;
  return () => (changes.get(url) ?? forgottenUpTo) > since;
}
