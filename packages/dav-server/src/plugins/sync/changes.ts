import { createHash } from 'node:crypto';
import { type Branch, branchesOf } from '../../backend/place.js';
import type { DavContext } from '../../core/plugin.js';
import type { Existing } from '../../core/resource.js';
import { ancestorsOf, isWithin, parentOf, rebase } from '../../paths.js';
import { BranchReader, type View, wayAt } from './branch-reader.js';
import { type Journal, journalOf } from './journal.js';
import { keys, numberKey, SPACE, type Tracked } from './ledger.js';
import { formatToken, invalidToken, type Position, parseToken, type Token } from './token.js';

/** Options of `changes`. */
export interface SyncOptions {
  /** Without a token, all members count as changed. */
  since?: string | undefined;
  /** All below the folder, and not only its own members. */
  infinite?: boolean | undefined;
  /** The most members to give. */
  limit?: number | undefined;
}

/** A member that is new, has changed or is gone. Of one that is `removed`, `resource` tells what it was. */
export interface ChangedMember {
  readonly resource: Existing;
  readonly removed: boolean;
}

/** What has changed, in batches and each name once. `token` and `truncated` hold when all batches have been read. */
export interface SyncChanges extends AsyncIterable<ChangedMember[]> {
  readonly token: string;
  /** Whether the limit has cut it short, so that the token leads to more. */
  readonly truncated: boolean;
}

interface Part {
  readonly branch: Branch;
  readonly journal: Journal;
  /** Absent if it has no folder there, or lies deeper than the level. */
  readonly tracked: Tracked | undefined;
}

const digest = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);
const depthOf = (path: string): number => ancestorsOf(path).length;

/** One user's view of a folder, with the index up to date. */
export class Syncer {
  readonly #view: View;
  readonly #parts: Part[];
  readonly #scope: string;
  /** Whether some plugin decides about access and cannot say when it changes its mind. */
  readonly #unversioned: boolean;

  private constructor(view: View, parts: Part[], versions: (string | undefined)[]) {
    this.#view = view;
    this.#parts = parts;
    const { folder, context } = view;
    this.#scope = digest([folder.address, context.user?.name, versions, parts.map(({ branch }) => branch.at)]);
    this.#unversioned = versions.includes(undefined);
  }

  /** With `held`, the caller is inside a transaction that holds the folder. */
  static async open(
    context: DavContext,
    folder: Existing,
    how: { deep: boolean; maxRemoved: number; held?: boolean },
  ): Promise<Syncer> {
    const { deep } = how;
    const parts: Part[] = [];
    for (const branch of await branchesOf(context.backend, folder.path)) {
      const journal = journalOf(branch.backend, how.maxRemoved);
      const wanted = deep || branch.at === folder.path;
      const tracked = wanted
        ? await (how.held ? journal.peek(branch.path) : journal.refresh(branch.path, deep))
        : undefined;
      parts.push({ branch, journal, tracked });
    }
    const mounts = parts.map(({ branch }) => branch.at).filter((at) => at !== folder.path);
    const ways = [...new Set(mounts.flatMap((at) => [at, ...ancestorsOf(at)]))]
      .filter((path) => path !== folder.path && isWithin(path, folder.path))
      .sort((a, b) => depthOf(a) - depthOf(b) || (a < b ? -1 : 1));
    const versions: (string | undefined)[] = [];
    for (const plugin of context.server.plugins)
      if (plugin.access) versions.push(await plugin.accessVersion?.(context));
    return new Syncer({ context, folder, deep, mounts, ways }, parts, versions);
  }

  /** The token of a client that has everything. */
  async token(): Promise<string> {
    const positions = this.#parts.map(({ tracked }) => tracked && endOf(tracked));
    return this.#format(this.#view.ways.length, positions);
  }

  /** Whether nothing has changed since the token was given. */
  async isCurrent(text: string): Promise<boolean> {
    const token = parseToken(text);
    if (token?.scope !== this.#scope || !token.positions.some(Boolean)) return false;
    for (const [index, at] of token.positions.entries()) {
      const part = this.#parts[index];
      if (
        at &&
        !(part?.tracked && at.sent >= (part.tracked.changed ?? part.tracked.marks[0][0]) && (await wasGiven(part, at)))
      )
        return false;
    }
    return true;
  }

  /** Throws 403 with `valid-sync-token` before it gives anything. */
  async changes({ since, limit = Number.POSITIVE_INFINITY }: SyncOptions): Promise<SyncChanges> {
    const from = since ? await this.#accept(since) : { ways: 0, positions: [] };
    const result = { token: '', truncated: false, [Symbol.asyncIterator]: () => batches };
    const batches = this.#read(from, limit, result);
    return result;
  }

  async #accept(text: string): Promise<Token> {
    const token = parseToken(text);
    if (token?.scope !== this.#scope || token.positions.length !== this.#parts.length) throw invalidToken();
    const { deep, folder } = this.#view;
    for (const [index, part] of this.#parts.entries()) {
      const at = token.positions[index];
      if (!at || (!deep && part.branch.at !== folder.path)) continue;
      if (!part.tracked || !(await wasGiven(part, at)) || !this.#reaches(part.tracked, at)) throw invalidToken();
    }
    const level = token.hidden.startsWith('i');
    if (this.#unversioned && ((deep && !level) || token.hidden !== (await this.#hidden(token.positions, level))))
      throw invalidToken();
    return token;
  }

  /** Whether all that the client has yet to hear is still remembered. */
  #reaches({ life, floor, deepFloor }: Tracked, at: Position): boolean {
    return life === at.life && (this.#view.deep ? deepFloor : floor) <= Math.max(at.sent, at.began);
  }

  async *#read(
    from: Pick<Token, 'ways' | 'positions'>,
    limit: number,
    result: { token: string; truncated: boolean },
  ): AsyncGenerator<ChangedMember[]> {
    const view = this.#view;
    let room = limit;
    let { ways } = from;
    for (const path of view.ways.slice(ways)) {
      if (!view.deep && parentOf(path) !== view.folder.path) break;
      const resource = await wayAt(view, path);
      result.truncated = resource !== undefined && room === 0;
      if (result.truncated) break;
      ways++;
      room -= resource ? 1 : 0;
      if (resource) yield [{ resource, removed: false }];
    }

    const positions = this.#parts.map((_, index) => from.positions[index]);
    for (const [index, { branch, journal, tracked }] of this.#parts.entries()) {
      if (!tracked || result.truncated) continue;
      const end = endOf(tracked);
      const start = positions[index] ?? { ...end, sent: 0, began: end.sent };
      const reader = new BranchReader(view, branch, journal.records);
      // A first sync must not leave out a member that gets a later number while it is being read.
      const given = positions[index] ? undefined : new Set<string>();
      let { sent } = start;
      for await (const rows of sent >= end.sent ? [] : reader.rows(sent, given ? undefined : end.sent)) {
        const news = rows.filter(({ path, seq, born, signature }) =>
          seq > end.sent ? signature && born <= end.sent && !given?.has(path) : signature || seq > start.began,
        );
        const sightings = (await reader.sight(news)).filter(({ row, removed }) => !removed || row.seq > start.began);
        result.truncated = sightings.length > room;
        const batch = sightings.slice(0, room);
        room -= batch.length;
        sent = Math.min(batch.at(-1)?.row.seq ?? sent, end.sent);
        for (const { row } of given ? batch : []) given?.add(row.path);
        if (batch.length > 0) yield batch.map(({ resource, removed }) => ({ resource, removed }));
        if (result.truncated) break;
      }
      positions[index] = result.truncated ? { ...end, sent, began: start.began } : end;
      // Removals may have been forgotten while the client was reading.
      const now = start.sent >= end.sent ? tracked : await journal.tracked(branch.path);
      if (!now || !this.#reaches(now, start)) positions[index] = { ...end, life: 'lost' };
    }
    result.token = await this.#format(ways, positions);
  }

  async #format(ways: number, positions: Token['positions']): Promise<string> {
    const hidden = this.#unversioned ? await this.#hidden(positions, this.#view.deep) : '';
    return formatToken({ scope: this.#scope, hidden, ways, positions });
  }

  /** A digest of the names that the user may not read, of those that there were at these positions. */
  async #hidden(positions: Token['positions'], deep: boolean): Promise<string> {
    const view = { ...this.#view, deep };
    const { context, folder } = view;
    let sum = 0n;
    const ask = async (path: string): Promise<void> => {
      const address = rebase(path, folder.path, folder.address);
      if (!(await context.tree.can('read', { address, path }))) sum ^= BigInt(`0x${digest(path)}`);
    };
    for (const path of view.ways) await ask(path);
    for (const [index, { branch, journal }] of this.#parts.entries()) {
      const until = positions[index]?.mark[0];
      const reader = new BranchReader(view, branch, journal.records);
      for await (const rows of until === undefined ? [] : reader.rows(0))
        for (const { path, born } of rows) if (born <= (until ?? 0)) await ask(reader.shown(path));
    }
    return (deep ? 'i' : '1') + sum.toString(16);
  }
}

/** Whether the position is from this life of the folder, and from the past of this very index. */
async function wasGiven({ journal, tracked }: Part, { life, mark: [seq, stamp] }: Position): Promise<boolean> {
  const key = keys.stamps + numberKey(seq);
  const known =
    tracked?.marks.find((mark) => mark[0] === seq)?.[1] ?? (await journal.records.get(SPACE, [key])).get(key);
  return tracked?.life === life && known === stamp;
}

function endOf({ life, marks: [mark] }: Tracked): Position {
  return { life, sent: mark[0], began: 0, mark };
}
