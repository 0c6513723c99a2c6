import { trySettingTime } from '../../backend/set-time.js';
import type { Properties, StageOptions } from '../../backend/types.js';
import { DavError, noParent, notFound } from '../../errors.js';
import { isWithin, joinPath, nameOf, overlaps, parentOf } from '../../paths.js';
import { exists, type Resource } from '../resource.js';
import type { Scope } from './scope.js';

/** Options of `tree.copy` and `tree.move`. */
export interface TransferOptions {
  /** True by default. Without it, an existing destination is a 412. */
  overwrite?: boolean | undefined;
  /** True by default. Without it, a folder is copied empty. */
  recursive?: boolean | undefined;
  /** The time that the destination is to get where the storage can, in milliseconds since 1970. */
  modified?: number | undefined;
}

function requireRoom(scope: Scope, old: Properties | undefined, changes: ReadonlyMap<string, string | undefined>) {
  const limit = scope.limits.maxPropertyBytes;
  const bytesOf = (values: Iterable<string | undefined>): number =>
    [...values].reduce((sum, value) => sum + Buffer.byteLength(value ?? ''), 0);
  const after = bytesOf(new Map([...(old ?? []), ...changes]).values());
  if (after > limit && after > bytesOf(old?.values() ?? [])) {
    throw new DavError(507, `The properties of one resource are limited to ${limit} bytes`);
  }
}

export function makeFolder(
  scope: Scope,
  address: string,
  initial: Properties,
  { modified, mode }: Pick<StageOptions, 'modified' | 'mode'>,
): Promise<void> {
  return scope.committer.commit([{ address }], ([target], { files, properties }) => {
    if (target.entry) throw new DavError(405, 'Something already exists at this URL');
    if (!target.hasParent) throw noParent();
    requireRoom(scope, undefined, initial);
    return {
      changes: [{ type: 'create', target, kind: 'folder', size: 0 }],
      async apply() {
        await files.makeFolder(target.path, { mode });
        try {
          await trySettingTime(files, target.path, modified);
          if (initial.size > 0) await properties.update(target.path, initial);
        } catch (error) {
          await Promise.allSettled([files.remove(target.path)]);
          throw error;
        }
      },
    };
  });
}

export function updateProperties(
  scope: Scope,
  address: string,
  changes: ReadonlyMap<string, string | undefined>,
  modified: number | undefined,
): Promise<void> {
  return scope.committer.commit([{ address }], ([target], { files, properties }) => {
    if (!exists(target)) throw notFound();
    const { path } = target;
    return {
      changes: [{ type: 'properties', target, names: [...changes.keys()] }],
      async apply() {
        requireRoom(scope, (await properties.get([path])).get(path), changes);
        if (modified !== undefined) await files.setModified?.(path, modified);
        if (changes.size === 0) return;
        await properties.update(path, changes).catch(async (error: unknown) => {
          if (modified !== undefined) await Promise.allSettled([files.setModified?.(path, target.entry.modified)]);
          throw error;
        });
      },
    };
  });
}

export function remove(scope: Scope, address: string): Promise<void> {
  return scope.committer.commit([{ address, follow: false }], ([target], { files }) => {
    if (!exists(target)) throw notFound();
    if (target.path === '') throw new DavError(403, 'The root of the share cannot be deleted');
    return { changes: [{ type: 'delete', target }], apply: () => files.remove(target.path) };
  });
}

/** `a.txt` to `A.txt`, where the storage takes both for one name, is a rename and not an overwrite. */
function respelled(source: Resource, target: Resource): Resource {
  const name = nameOf(target.address);
  if (target.path !== source.path || name === nameOf(source.path) || name === nameOf(source.address)) return target;
  return { ...target, path: joinPath(parentOf(source.path), name), entry: undefined };
}

export function transfer(
  scope: Scope,
  type: 'copy' | 'move',
  from: string,
  to: string,
  { overwrite = true, recursive = true, modified }: TransferOptions,
): Promise<{ created: boolean }> {
  const subjects = [
    { address: from, follow: type === 'copy' },
    { address: to, follow: false },
  ] as const;
  return scope.committer.commit(subjects, ([source, destination], { files }) => {
    if (!exists(source)) throw notFound();
    const target = type === 'move' ? respelled(source, destination) : destination;
    // A link that is moved onto what it leads to would leave only a link to itself.
    if (overlaps(source.path, target.path) || isWithin(source.entry.linkTo ?? source.path, target.path)) {
      throw new DavError(403, 'The source and the destination are the same, or one lies inside the other');
    }
    if (!target.hasParent) throw noParent();
    if (target.entry && !overwrite) throw new DavError(412, 'The destination exists, and Overwrite is F');
    // Depth means nothing for a file: all of it goes.
    const whole = recursive || source.entry.kind === 'file';
    return {
      changes: [{ type, target, source, recursive: whole }],
      async apply() {
        await (type === 'move'
          ? files.move(source.path, target.path)
          : files.copy(source.path, target.path, { recursive: whole }));
        // The time of a link that is moved would be set on what it leads to.
        if (type === 'copy' || source.entry.linkTo === undefined) await trySettingTime(files, target.path, modified);
        return { created: !target.entry };
      },
    };
  });
}
