import { changes } from './changes.js';
import { download } from './download.js';
import { entries, find, list, stat } from './listing.js';
import type { DavLock } from './lock-tokens.js';
import { lock, refreshLock, unlock, withLock } from './locks.js';
import { type DavResult, mendMarkup } from './multistatus.js';
import type { DavClientOptions } from './options.js';
import { type DavPath, locate, type Place } from './paths.js';
import {
  abilitiesOf,
  type DepthOptions,
  type PropertyNames,
  propFind,
  propPatch,
  query,
  quota,
  successful,
} from './properties.js';
import { decodeText, read } from './read.js';
import { createSession, type Session } from './session.js';
import { mkdir, relocate, remove } from './tree.js';
import type { DavClient } from './types.js';
import { upload } from './upload/upload.js';
import { walk } from './walk.js';
import { patch, write } from './write.js';

function clientOf(session: Session): DavClient {
  const at = (path: DavPath): Place => locate(path, session.base);
  const own = (held: DavLock): DavLock => ({ ...held, ...at(held) });
  const finder =
    <T>(pick: (groups: DavResult['properties']) => T) =>
    async (path: DavPath, names: PropertyNames, options: DepthOptions = {}) =>
      propFind(session, at(path), names, options, pick);
  const open: DavClient['read'] = async (path, options = {}) => read(session, at(path), options);
  // What comes from a server is never in shared memory.
  const readBytes = (async (path, options) => (await open(path, options)).body.bytes()) as DavClient['readBytes'];

  return {
    list: async (path = '', options = {}) => list(session, at(path), options),
    entries: (path = '', options = {}) => entries(session, at(path), options),
    walk: (path = '', options = {}) => walk(session, at(path), options),
    changes: async (path = '', options = {}) => changes(session, at(path), options),
    stat: async (path = '', options = {}) => stat(session, at(path), options),
    exists: async (path, options = {}) => (await find(session, at(path), options)) !== undefined,

    read: open,
    readBytes,
    readText: async (path, options) => decodeText(await readBytes(path, options), at(path).path, options?.encoding),
    readStream: async (path, options) => (await open(path, options)).body.stream(),
    download: async (path, file, options = {}) => download(session, at(path), file, options),

    write: async (path, data, options = {}) => write(session, at(path), data, options),
    patch: async (path, data, options) => patch(session, at(path), data, { ...options }),
    upload: async (file, path, options = {}) => upload(session, file, at(path), options),

    mkdir: async (path, options = {}) => mkdir(session, at(path), options),
    copy: async (from, to, options = {}) => relocate(session, 'COPY', at(from), at(to), options),
    move: async (from, to, options = {}) => relocate(session, 'MOVE', at(from), at(to), options),
    delete: async (path, options = {}) => remove(session, at(path), options),

    // The overloads tell the two results apart by the depth, as `propFind` does.
    propFind: finder(successful) as DavClient['propFind'],
    propFindUnfiltered: finder((groups) => groups) as DavClient['propFindUnfiltered'],
    propPatch: async (path, changes, options = {}) => propPatch(session, at(path), changes, options),
    quota: async (path = '', options = {}) => quota(session, at(path), options),
    report: async (path, body, options = {}) => query(session, 'REPORT', at(path), body, options),
    options: async (path = '', options = {}) => (await abilitiesOf(session, at(path), options)).features,

    lock: async (path, options = {}) => lock(session, at(path), options),
    refreshLock: async (held, options = {}) => refreshLock(session, own(held), options),
    unlock: async (held, options = {}) => unlock(session, own(held), options),
    holding: (...locks) => clientOf({ ...session, locks: [...session.locks, ...locks.map(own)] }),
    withLock: async (path, work, options = {}) =>
      withLock(session, at(path), (inside, held) => work(clientOf(inside), held), options),

    request: session.http.request,
    getAbsoluteUrl: (reference) => new URL(reference, session.base).href,
    parseMultiStatus: (body) => session.xml.expectSync('{DAV:}multistatus', body, { mend: mendMarkup }),
    xml: session.xml,
    close: session.http.close,
  };
}

/** Makes a client. It sends nothing yet, and throws `ConfigError` for an option that it does not know or cannot use. */
export function createDavClient(options: DavClientOptions): DavClient {
  return clientOf(createSession(options));
}
