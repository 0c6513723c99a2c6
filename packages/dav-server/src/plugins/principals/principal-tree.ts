import { memoryBackend } from '../../backend/memory/memory-backend.js';
import type { Backend, Entry } from '../../backend/types.js';
import { parentOf } from '../../paths.js';

export const PRINCIPALS = 'principals';

/** A user, as others may see them. */
export interface Principal {
  /** The login. */
  readonly name: string;
  readonly displayName?: string | undefined;
}

const STARTED = Date.now();
const folder = (path: string): Entry => ({ path, kind: 'folder', size: 0, modified: STARTED });
let blank: Backend | undefined;

export const principalPath = (name: string): string => `${PRINCIPALS}/${name}`;
export const isPrincipal = ({ path }: { path: string }): boolean => parentOf(path) === PRINCIPALS;

/** A read-only tree with an empty folder for each principal. */
export function principalTree(known: () => Promise<ReadonlyMap<string, Principal>>): Backend {
  blank ??= memoryBackend();
  return {
    ...blank,
    records: undefined,
    isReadOnly: () => true,
    files: {
      ...blank.files,
      stat: async (path) => (path === '' || (await known()).has(path) ? folder(path) : undefined),
      async *list(path) {
        if (path === '') yield [...(await known()).keys()].map(folder);
      },
    },
  };
}
