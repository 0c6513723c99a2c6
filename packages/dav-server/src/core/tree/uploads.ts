import { type BodyInit, createBody } from '@sabrewing/http-messages';
import type { Entry, FileStore, Staged } from '../../backend/types.js';
import { DavError, noParent, notFound } from '../../errors.js';
import type { Maybe } from '../../maybe.js';
import { exists, type Resource } from '../resource.js';
import type { Change } from './change.js';
import type { Scope } from './scope.js';

/** An upload of unknown length is checked again each time it has grown by this, so that a quota stops it. */
const RECHECK_BYTES = 4 * 2 ** 20;

/**
 * A last look at an upload.
 * @internal
 */
export interface Inspection {
  /** Runs once all of the content is staged, while nothing is held. It throws to refuse. */
  content(): Maybe<void>;
  /** The version of the file that this relied on, which must still be there at the commit. */
  basedOn?: { etag: string | undefined };
}

/** @internal */
export const changedMeanwhile = (): DavError =>
  new DavError(409, 'The file was changed during the upload, so nothing was stored');

/** Options of `tree.write` and `tree.makeFolder`. */
export interface WriteOptions {
  /** In milliseconds since 1970. It is ignored by a backend that cannot set times. */
  modified?: number | undefined;
  /** The permission bits of a new file or folder, where the storage has them. */
  mode?: number | undefined;
  /** @internal */
  inspection?: Inspection | undefined;
}

/** Options of `tree.patch`. */
export interface PatchOptions extends WriteOptions {
  /** Where to write, given the size that the file has at that moment. It may throw to refuse. */
  offset(size: number): number;
}

interface Upload {
  /** The size of the file afterwards, if the content has `length` bytes. */
  sizeAfter(target: Resource, length: number): number;
  offset?(size: number): number;
  store(files: FileStore, target: Resource, staged: Staged): Promise<Entry>;
}

type Outcome = Promise<{ entry: Entry; created: boolean }>;

async function upload(
  scope: Scope,
  file: string | Resource,
  content: BodyInit,
  { inspection, ...options }: WriteOptions,
  how: Upload,
): Outcome {
  const { access, backend, committer } = scope;
  const body = createBody(content);
  const describe = (target: Resource, length: number | undefined): Change => {
    if (target.entry?.kind === 'folder') throw new DavError(405, 'A folder has no content to write');
    const size = length === undefined ? undefined : how.sizeAfter(target, length);
    if (!target.hasParent) throw noParent();
    if (!exists(target)) return { type: 'create', target, kind: 'file', size };
    return how.offset
      ? { type: 'write', target, size, offset: how.offset(target.entry.size) }
      : { type: 'write', target, size };
  };
  const first = typeof file === 'string' ? await access.find(file) : file;
  const { length } = body;
  const expected = describe(first, length);
  await committer.check(expected);
  const watchers = await committer.watchUpload(expected);

  async function* watched(): AsyncGenerator<Uint8Array> {
    let received = 0;
    let checked = 0;
    for await (const chunk of body) {
      received += chunk.length;
      if (length === undefined && received - checked >= RECHECK_BYTES) {
        checked = received;
        await committer.check(describe(first, received));
      }
      for (const watcher of watchers) await watcher.chunk?.(chunk);
      yield chunk;
    }
  }
  const chunks = length === undefined || watchers.length > 0 ? watched() : body;
  const staged = await backend.files.stage(first.path, chunks, { ...options, length });
  try {
    if (inspection) await inspection.content();
    for (const watcher of watchers) await watcher.end?.();
    return await committer.commit([first], ([target], stores) => {
      if (inspection?.basedOn && inspection.basedOn.etag !== target.entry?.etag) throw changedMeanwhile();
      const change = describe(target, staged.size);
      const lastCheck = async (): Promise<void> => {
        for (const watcher of watchers) await watcher.beforeCommit?.(change, stores);
      };
      return {
        changes: [change],
        lastCheck: watchers.length > 0 ? lastCheck : undefined,
        apply: async () => ({ entry: await how.store(stores.files, target, staged), created: !target.entry }),
      };
    });
  } finally {
    await staged.discard();
  }
}

export function writeFile(scope: Scope, file: string | Resource, content: BodyInit, options: WriteOptions): Outcome {
  return upload(scope, file, content, options, {
    sizeAfter: (_, length) => length,
    store: (files, target, staged) => files.write(target.path, staged),
  });
}

export function patchFile(scope: Scope, file: string | Resource, content: BodyInit, options: PatchOptions): Outcome {
  const { offset, modified, inspection } = options;
  return upload(
    scope,
    file,
    content,
    { modified, inspection },
    {
      offset,
      sizeAfter({ entry }, length) {
        const start = offset(entry?.size ?? 0);
        if (!entry && start !== 0) throw notFound();
        if (start < 0 || !Number.isSafeInteger(start + length))
          throw new DavError(416, 'The range is outside the file');
        return Math.max(entry?.size ?? 0, start + length);
      },
      store(files, { path, entry }, staged) {
        if (!entry) return files.write(path, staged);
        if (!files.patch) throw new DavError(501, 'This storage cannot write part of a file');
        return files.patch(path, staged, offset(entry.size));
      },
    },
  );
}
