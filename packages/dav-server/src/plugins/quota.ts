import type { Identity } from '@sabrewing/http-messages';
import type { FileStore } from '../backend/types.js';
import { usageOf } from '../backend/usage/measure.js';
import type { DavContext } from '../core/context.js';
import type { Change, DavPlugin, DavServer, LiveProperty, Maybe } from '../core/plugin.js';
import { type Existing, resolve } from '../core/resource.js';
import { DavError, DavSetupError, isDavError } from '../errors.js';
import type { Figure } from '../figure.js';
import { fold, isWithin, optionPath, overlaps, rebase } from '../paths.js';

/** The most that the files at and below a path may hold. A mount inside it does not count. */
export interface QuotaLimit {
  /** As it appears in URLs below the share. With `homes`, `/` is the user's home. */
  path: string;
  bytes: number;
}

/** Options of `quota`. */
export interface QuotaOptions {
  /** Without any, the plugin only reports the room on the disk. */
  limits?: readonly QuotaLimit[] | ((user: Identity | undefined) => Maybe<readonly QuotaLimit[]>) | undefined;
}

function checked(limits: readonly QuotaLimit[]): QuotaLimit[] {
  return limits.map(({ path, bytes }) => {
    if (!(bytes >= 0)) throw new DavSetupError('INVALID_OPTION', `The quota of ${path} must be a number of bytes`);
    return { path: optionPath('A quota', path), bytes };
  });
}

/** The stored path of a limited folder. One that is missing may be about to arrive, spelled as the change spells it. */
async function rootOf(limited: string, changed: string, files: FileStore): Promise<string> {
  if (limited === '') return '';
  const { path, entry } = await resolve(files, limited, true);
  if (entry || !overlaps(fold(path), fold(changed))) return path;
  const spelled = changed.split('/');
  return path
    .split('/')
    .map((name, index) => spelled[index] ?? name)
    .join('/');
}

async function counts(files: FileStore, path: string, root: string): Promise<boolean> {
  return isWithin(path, root) && (await files.mountOf?.(path)) === (await files.mountOf?.(root));
}

/** Unlike `usage`, this takes in the mounts below the path: a copy brings them along. */
async function bytesToCopy({ tree }: DavContext, files: FileStore, source: Existing): Promise<number> {
  if (source.entry.kind === 'file') return source.entry.size;
  if (!files.mountOf) return usageOf(files, source.path);
  let bytes = 0;
  for await (const batch of tree.walk(source)) for (const { entry } of batch) bytes += entry.size;
  return bytes;
}

/** By how much the change makes the tree at `root` grow. */
async function growthOf(change: Change, root: string, files: FileStore, context: DavContext): Promise<number> {
  const { target } = change;
  const inside = await counts(files, target.path, root);
  if ('size' in change) return inside ? (change.size ?? 0) - (target.entry?.size ?? 0) : 0;
  if (!('source' in change) || !change.recursive) return 0;
  const { source } = change;
  if (inside) {
    if (change.type === 'move' && (await counts(files, source.path, root))) return 0;
    return (await bytesToCopy(context, files, source)) - (await usageOf(files, target.path));
  }
  // The limited folder is itself replaced, by a part of the source.
  if (!isWithin(root, target.path)) return 0;
  return (await usageOf(files, rebase(root, target.path, source.path))) - (await usageOf(files, root));
}

/** Reports used and free bytes (RFC 4331), and refuses with 507 a write, patch, copy or move that would pass a limit. */
export function quota({ limits = [] }: QuotaOptions = {}): DavPlugin {
  const fixed = typeof limits === 'function' ? [] : checked(limits);

  /** The user's limits that have to do with a path, under their stored paths. */
  async function limitsNear(path: string, { user }: DavContext, files: FileStore): Promise<QuotaLimit[]> {
    const near: QuotaLimit[] = [];
    for (const limit of typeof limits === 'function' ? checked(await limits(user)) : fixed) {
      const root = await rootOf(limit.path, path, files);
      if (overlaps(root, path)) near.push({ path: root, bytes: limit.bytes });
    }
    // In one order for everybody, so that no two changes wait for each other's room.
    return near.sort((a, b) => a.path.length - b.path.length);
  }

  /** The tightest of the limits and the disk. */
  async function measure(
    { path }: Existing,
    context: DavContext,
  ): Promise<{ used: number; available: number } | undefined> {
    const { files } = context.backend;
    let tightest: { used: number; available: number } | undefined;
    for (const limit of await limitsNear(path, context, files)) {
      if (!(await counts(files, path, limit.path))) continue;
      const used = await usageOf(files, limit.path);
      const available = Math.max(Math.floor(limit.bytes) - used, 0);
      if (!tightest || available < tightest.available) tightest = { used, available };
    }
    const disk = await files.space?.(path);
    return tightest && disk
      ? { ...tightest, available: Math.min(tightest.available, disk.available) }
      : (tightest ?? disk);
  }

  const measured = new WeakMap<Existing, ReturnType<typeof measure>>();
  const property = (which: 'used' | 'available'): LiveProperty => ({
    name: `{DAV:}quota-${which}-bytes`,
    async getAll(resources, context) {
      const values: (number | undefined)[] = [];
      for (const resource of resources) {
        if (resource.entry.kind === 'folder' && !measured.has(resource))
          measured.set(resource, measure(resource, context));
        values.push((await measured.get(resource))?.[which]);
      }
      return values;
    },
  });

  const reporting = {
    name: 'quota',
    description: 'Storage quota (RFC 4331)',
    properties: [property('used'), property('available')],
  };
  if (typeof limits !== 'function' && fixed.length === 0) return reporting;
  let server: DavServer | undefined;
  let refusals = 0;
  return {
    ...reporting,
    setup(created) {
      server = created;
    },
    async figures() {
      const figures: Figure[] = [
        { name: 'quota_refusals_total', help: 'Changes that a quota refused.', value: refusals },
      ];
      // With homes, each user has limits of their own, and nobody has any without a login.
      const context =
        fixed.length > 0
          ? await server?.open().catch((error: unknown) => (isDavError(error) ? undefined : Promise.reject(error)))
          : undefined;
      const filled: { used: number; bytes: number }[] = [];
      for (const { path, bytes } of context ? fixed : [])
        filled.push({ used: context ? await usageOf(context.backend.files, path) : 0, bytes });
      const [fullest] = filled.sort((a, b) => a.bytes - a.used - (b.bytes - b.used));
      if (!fullest) return figures;
      return [
        ...figures,
        { name: 'quota_used_bytes', help: 'What is used of the quota with the least room.', value: fullest.used },
        { name: 'quota_limit_bytes', help: 'The size of the quota with the least room.', value: fullest.bytes },
      ];
    },
    // A backend that cannot reserve room has to keep the whole folder still.
    dependsOn: async (path, context) =>
      context.backend.reserve
        ? []
        : (await limitsNear(path, context, context.backend.files)).map((limit) => limit.path),
    async beforeChange(change, context, stores) {
      const { files } = stores;
      if (!('size' in change || 'source' in change)) return;
      for (const { path, bytes } of await limitsNear(change.target.path, context, files)) {
        const growth = await growthOf(change, path, files, context);
        if (growth <= 0) continue;
        if ((await stores.reserve?.(path, growth, bytes)) ?? (await usageOf(files, path)) + growth <= bytes) continue;
        refusals++;
        throw new DavError(507, `This would pass the quota of ${bytes} bytes`, {
          condition: '{DAV:}quota-not-exceeded',
        });
      }
    },
  };
}
