import { createHash } from 'node:crypto';
import { createBody, type HttpBody } from '@sabrewing/http-messages';
import { type Branch, placeOf } from '../../backend/place.js';
import type { Entry, Properties } from '../../backend/types.js';
import type { DavContext } from '../../core/plugin.js';
import { DavError, unlessRefused } from '../../errors.js';
import { isWithin, nameOf, rebase } from '../../paths.js';
import { versionAddress } from './addresses.js';
import { HistoryFiles } from './history-files.js';
import type { Source } from './timeline.js';

/** Something to read, in the user's terms: a live path, or an address in the history. */
export interface Origin {
  readonly kept: boolean;
  readonly address: string;
  readonly entry: Entry;
}

/** Reads what is live and what is kept alike, as far as the user may. */
export class Origins {
  readonly #context: DavContext;
  readonly #history: HistoryFiles;
  readonly #branches: readonly Branch[];

  /** `branches` are those of the user's whole share. */
  constructor(context: DavContext, branches: readonly Branch[]) {
    this.#context = context;
    this.#history = new HistoryFiles(context);
    this.#branches = branches;
  }

  /** `undefined` if it is not there any more, or lies where the user may not read. */
  async find({ backend }: Branch, { version, path, length }: Source): Promise<Origin | undefined> {
    const stored = version?.path ?? path;
    for (const branch of this.#branches.filter((other) => other.backend === backend && isWithin(stored, other.path))) {
      const shown = rebase(stored, branch.path, branch.at);
      const place = await placeOf(this.#context.backend, shown);
      if (place?.backend !== backend || place.path !== stored) continue;
      const address = version ? versionAddress(shown, version.time, path) : shown;
      const found = version
        ? await this.#history.find(address)
        : await this.#context.tree.find(address).catch(unlessRefused);
      const entry = found && !('concealed' in found) && found.entry?.linkTo === undefined ? found.entry : undefined;
      if (entry)
        return {
          kept: version !== undefined,
          address,
          entry: { ...entry, size: Math.min(length ?? entry.size, entry.size) },
        };
    }
    return undefined;
  }

  async namesIn({ kept, address, entry }: Origin): Promise<string[]> {
    const names: string[] = [];
    if (entry.kind !== 'folder') return names;
    if (kept)
      for await (const batch of this.#history.list(address)) for (const { path } of batch) names.push(nameOf(path));
    else {
      for await (const batch of this.#context.tree.list({ address, path: entry.path, entry, hasParent: true }))
        for (const member of batch) if (member.entry.linkTo === undefined) names.push(nameOf(member.address));
    }
    return names;
  }

  async properties({ kept, address, entry }: Origin): Promise<Properties> {
    const found = kept
      ? await this.#history.properties([address])
      : await this.#context.tree.properties([{ address, path: address, entry, hasParent: true }]);
    return found.get(address) ?? new Map();
  }

  async reading<T>({ kept, address, entry: { size } }: Origin, use: (content: HttpBody) => Promise<T>): Promise<T> {
    if (size === 0) return use(createBody(undefined, { length: 0 }));
    const { tree } = this.#context;
    const file = kept ? await this.#history.open(address) : await tree.open(await tree.find(address));
    if (!file) throw new DavError(409, 'Its version is not kept any more');
    try {
      if (file.entry.size < size) throw new DavError(409, 'It has been changed meanwhile');
      return await use(createBody(file.read({ start: 0, end: size - 1 }), { length: size }));
    } finally {
      await file.close();
    }
  }

  async areSame(a: Origin, b: Origin): Promise<boolean> {
    const digest = async (content: HttpBody): Promise<string> => {
      const hash = createHash('sha256');
      for await (const chunk of content) hash.update(chunk);
      return hash.digest('hex');
    };
    return a.entry.size === b.entry.size && (await this.reading(a, digest)) === (await this.reading(b, digest));
  }
}
