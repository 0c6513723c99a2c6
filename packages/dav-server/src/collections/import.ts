import { createHash } from 'node:crypto';
import { createBody, HttpResponse } from '@sabrewing/http-messages';
import { parseMimeType } from '@sabrewing/http-utils';
import type { MethodContext } from '../core/plugin.js';
import { type Existing, exists } from '../core/resource.js';
import { refuseContentCoding } from '../core/xml-body.js';
import { DavError, isDavError } from '../errors.js';
import { joinPath } from '../paths.js';
import type { ImportPiece, Summary } from './format.js';
import type { CollectionIndex } from './store/collection-index.js';
import type { ItemStore } from './store/item-store.js';
import { decodeText } from './text/decode.js';

/** Written side by side, so that they share the syncs of the disk. */
const TOGETHER = 8;

type Outcome = 'created' | 'replaced' | 'unchanged' | 'failed';

/** One line of the answer. */
interface Result {
  item: string;
  outcome: Outcome;
  href?: string;
  reason?: string;
}

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 32);

class Import<Parsed, Summed extends Summary> {
  readonly #store: ItemStore<Parsed, Summed>;
  readonly #index: CollectionIndex<Parsed, Summed>;
  readonly #context: MethodContext;
  readonly #folder: Existing;
  /** A digest of the first item with each UID. */
  readonly #seen = new Map<string, string>();

  constructor(store: ItemStore<Parsed, Summed>, context: MethodContext, folder: Existing) {
    this.#store = store;
    this.#index = store.indexOf(context, folder.path);
    this.#context = context;
    this.#folder = folder;
  }

  async *lines(pieces: readonly ImportPiece[]): AsyncGenerator<string> {
    await this.#index.refresh(this.#context, this.#folder);
    const counts: Record<Outcome, number> = { created: 0, replaced: 0, unchanged: 0, failed: 0 };
    yield `${JSON.stringify({ total: pieces.length })}\n`;
    for (let start = 0; start < pieces.length; start += TOGETHER) {
      const results = await Promise.all(pieces.slice(start, start + TOGETHER).map((piece) => this.#attempt(piece)));
      for (const { outcome } of results) counts[outcome]++;
      yield results.map((result) => `${JSON.stringify(result)}\n`).join('');
      await new Promise(setImmediate);
    }
    yield `${JSON.stringify({ done: true, ...counts })}\n`;
  }

  async #attempt(piece: ImportPiece): Promise<Result> {
    const item = piece.label;
    if ('fault' in piece) return { item, outcome: 'failed', reason: piece.fault };
    try {
      return { item, ...(await this.#take(piece.text)) };
    } catch (error) {
      const { server, request } = this.#context;
      if (!isDavError(error) || (error.status >= 500 && error.cause !== undefined)) server.report(error, request);
      return { item, outcome: 'failed', reason: isDavError(error) ? error.message : 'The server could not store it' };
    }
  }

  async #take(text: string): Promise<Omit<Result, 'item'>> {
    const context = this.#context;
    const { reader } = this.#store;
    const { format } = reader;
    const { uid } = format.summarize(format.parse(text));
    const [earlier, own] = [this.#seen.get(uid), digest(text)];
    if (earlier === own) return { outcome: 'unchanged' };
    if (earlier !== undefined) throw new DavError(409, 'An earlier item in the file has the same UID');
    this.#seen.set(uid, own);

    // A name that every disk takes, whatever the UID holds.
    const [name = digest(uid) + format.extension] = this.#index.holdersOf(uid);
    const target = await context.tree.find(joinPath(this.#folder.address, name));
    const href = context.href(target);
    if (exists(target)) {
      const old = await reader.read(context, target);
      const [alike] = isDavError(old) ? [] : format.split(old.text);
      if (alike && 'text' in alike && alike.text === text) return { outcome: 'unchanged', href };
      if (!context.request.query.has('replace'))
        throw new DavError(409, 'The collection has another version of it, which was kept');
    }
    const { created } = await context.tree.write(target, text);
    return { outcome: created ? 'created' : 'replaced', href };
  }
}

/** Stores each item of a whole file as any other write would, and tells of each in a line of JSON as it goes. */
export async function importFile<Parsed, Summed extends Summary>(
  store: ItemStore<Parsed, Summed>,
  context: MethodContext,
  folder: Existing,
  maxBytes: number,
): Promise<HttpResponse> {
  const { request, tree } = context;
  const { format } = store.reader;
  const sample = `any${format.extension}`;
  if (!(await tree.can('create', { address: joinPath(folder.address, sample), path: joinPath(folder.path, sample) })))
    throw new DavError(403, 'You may not create here', { condition: '{DAV:}need-privileges' });
  // No form on another site can send these types.
  const type = parseMimeType(request.headers.get('content-type'));
  if (!format.mediaTypes.includes(`${type?.type}/${type?.subtype}`))
    throw new DavError(415, `This collection imports ${format.mediaTypes[0]}`);
  refuseContentCoding(request);
  const tooLarge = (): DavError => new DavError(413, `A file to import is limited to ${maxBytes} bytes`);
  if ((request.body.length ?? 0) > maxBytes) throw tooLarge();
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.body) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge();
    chunks.push(Buffer.from(chunk));
  }
  const pieces = [...format.split(decodeText(Buffer.concat(chunks.splice(0))))];
  const headers = {
    'Content-Type': 'application/x-ndjson',
    'Cache-Control': 'no-store, no-transform',
    'X-Content-Type-Options': 'nosniff',
  };
  return new HttpResponse(200, { headers, body: createBody(new Import(store, context, folder).lines(pieces)) });
}
