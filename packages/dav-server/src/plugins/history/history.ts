import { HttpResponse, type Identity } from '@sabrewing/http-messages';
import { branchesOf, placeOf } from '../../backend/place.js';
import type { Backend, Place } from '../../backend/types.js';
import type { DavContext, DavPlugin, DavServer, LiveProperty, Maybe, MethodContext } from '../../core/plugin.js';
import { DavSetupError, notFound, requirePositive } from '../../errors.js';
import { cleanPath, isWithin, parentOf, rebase } from '../../paths.js';
import { parseAddress } from './addresses.js';
import { readCommand, restoreResponse } from './commands.js';
import { HistoryFiles, historyBackend, type KeptEntry } from './history-files.js';
import { mayNotPurge, purgeAs, purgePath } from './purge.js';
import { Recorder } from './recorder.js';
import { makeRoom } from './room.js';
import { type Vault, vaultOf } from './vault.js';

const HISTORY = '.sabrewing-history';

/** The upkeep runs this long after a change, so that many share one run, and this often on an idle server. */
const UPKEEP_MS = { soon: 200, idle: 3_600_000 };

/** Options of `history`. */
export interface HistoryOptions {
  /** How long a version is kept, in milliseconds. 30 days. */
  keep?: number | undefined;
  /** The most that the versions of one backend may hold. The oldest go first. By default, only the disk sets a limit. */
  maxBytes?: number | undefined;
  /** Whether this user may delete from the history. By default nobody may. */
  mayPurge?: ((user: Identity | undefined) => Maybe<boolean>) | undefined;
}

/** The plugin, with what only its operator can do. */
export interface HistoryPlugin extends DavPlugin {
  /** Removes for good all that is kept of a path in the server's backend, and of all below it. Gives how many versions. */
  purge(path: string): Promise<number>;
}

function keptProperty(
  name: string,
  get: (kept: KeptEntry['kept'], context: DavContext) => string | object | undefined,
): LiveProperty {
  return {
    name: `{urn:sabrewing}${name}`,
    get: ({ entry }, context) => ('kept' in entry ? get((entry as KeptEntry).kept, context) : undefined),
  };
}

/** Keeps whatever a request would destroy, and shows it at `/.sabrewing-history/`. A COPY out of there restores. */
export function history(options: HistoryOptions = {}): HistoryPlugin {
  const { keep = 30 * 86_400_000, maxBytes = Number.POSITIVE_INFINITY, mayPurge } = options;
  requirePositive({ keep, maxBytes });
  let server: DavServer | undefined;
  let timer: { handle: NodeJS.Timeout; soon: boolean } | 'closed' | undefined;
  let upkeep: Promise<void> = Promise.resolve();
  const used = new Set<Vault>();
  const retention = { keep, maxBytes, now: (): number => server?.now() ?? Date.now() };

  function vaultAt({ backend }: Place): Vault {
    const vault = vaultOf(backend, retention);
    used.add(vault);
    return vault;
  }

  async function tidyAll(): Promise<void> {
    for (const branch of server ? await branchesOf(server.backend, '') : []) vaultAt(branch);
    for (const vault of used) await vault.tidy().catch((error: unknown) => server?.report(error, undefined));
  }

  function schedule(soon: boolean): void {
    if (timer === 'closed' || timer?.soon) return;
    clearTimeout(timer?.handle);
    const run = (): void => {
      timer = undefined;
      upkeep = upkeep.then(tidyAll);
      schedule(false);
    };
    timer = { handle: setTimeout(run, soon ? UPKEEP_MS.soon : UPKEEP_MS.idle).unref(), soon };
  }

  /** `address` is one in the history. */
  async function purgeFor(context: MethodContext, path: string, address?: string): Promise<number> {
    if ((await mayPurge?.(context.user)) !== true) throw mayNotPurge();
    return purgeAs(context, path, address, vaultAt);
  }

  return {
    name: 'history',
    description: 'Keeps what is replaced or deleted',
    setup(created) {
      if (!created.backend.records || !created.backend.keep)
        throw new DavSetupError('INVALID_OPTION', 'history() needs a backend with records and keep');
      server = created;
      schedule(true);
    },
    purge: async (path) => (server ? purgePath(server.backend, cleanPath(path), vaultAt) : 0),
    async figures() {
      let value = 0;
      for (const branch of server ? await branchesOf(server.backend, '') : [])
        if (!branch.backend.isReadOnly?.(branch.path)) value += await vaultAt(branch).size();
      return [{ name: 'history_bytes', help: 'The size of all kept versions.', value }];
    },
    spaces: {
      async [HISTORY](context) {
        const files = new HistoryFiles(context);
        const backend = historyBackend(files);
        let tidied: Promise<void> | undefined;
        // Only when it is used: a program's context has the space whether or not it looks in there.
        const stat: Backend['files']['stat'] = async (path) => {
          tidied ??= branchesOf(context.backend, '').then(async (branches) => {
            for (const branch of branches)
              await vaultAt(branch)
                .tidy()
                .catch((error: unknown) => context.server.report(error, context.request));
          });
          await tidied;
          return files.stat(path);
        };
        return { ...backend, files: { ...backend.files, stat } };
      },
    },
    properties: [
      keptProperty('original', ({ original }, context) => ({ '{DAV:}href': context.href(original) })),
      keptProperty('kept-at', ({ version }) => new Date(version.time).toISOString()),
      keptProperty('kept-by', ({ version }) => version.user),
      keptProperty('kept-for', ({ version }) => version.cause),
    ],
    methods: {
      DELETE: {
        on: ['file', 'folder', 'missing'],
        offered: () => false,
        async handle(context, next) {
          if (!isWithin(context.target.address, HISTORY)) return next();
          const address = rebase(context.target.address, HISTORY, '');
          const { path, time } = parseAddress(address);
          if ((await purgeFor(context, path, time === undefined ? undefined : address)) === 0) throw notFound();
          return new HttpResponse(204);
        },
      },
      POST: {
        on: ['file', 'folder', 'missing'],
        offered: () => false,
        async handle(context, next) {
          const command = isWithin(context.target.address, HISTORY) ? undefined : await readCommand(context);
          if (!command) return next();
          if (command.action === 'restore') return restoreResponse(context, command, vaultAt);
          const body = JSON.stringify({ purged: await purgeFor(context, context.target.path) });
          return new HttpResponse(200, { headers: { 'Content-Type': 'application/json' }, body });
        },
      },
    },
    async watchUpload({ target }, { backend }) {
      const place = await placeOf(backend, target.path);
      if (!place?.backend.files.space) return undefined;
      return { chunk: ({ length }) => makeRoom(vaultAt(place), parentOf(place.path), length) };
    },
    aroundChange: (change, context, stores, apply) => new Recorder(change, context, stores, vaultAt).around(apply),
    afterChange({ type, target }) {
      if (!target.entry && type !== 'move') return;
      for (const vault of used) vault.touch();
      schedule(true);
    },
    async close() {
      if (typeof timer === 'object') clearTimeout(timer.handle);
      timer = 'closed';
      await upkeep;
    },
  };
}
