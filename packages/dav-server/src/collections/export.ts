import { createHash } from 'node:crypto';
import { HttpResponse } from '@sabrewing/http-messages';
import { percentEncode } from '@sabrewing/http-utils';
import { parseElement, textOf } from '@sabrewing/xml-service';
import type { MethodContext } from '../core/plugin.js';
import { checkConditionals } from '../core/preconditions.js';
import type { Existing } from '../core/resource.js';
import { streamedText } from '../core/streamed-text.js';
import { nameOf } from '../paths.js';
import type { Item, Summary } from './format.js';
import { syncOf } from './store/collection-index.js';
import type { ItemStore } from './store/item-store.js';

const PIECE_CHARACTERS = 64 * 1024;

/** The text of a stored property. */
export function propertyText(properties: ReadonlyMap<string, string> | undefined, name: string): string | undefined {
  const xml = properties?.get(name);
  return xml === undefined ? undefined : textOf(parseElement(xml, { maxDepth: Number.POSITIVE_INFINITY }));
}

/** Whether a GET of a collection wants it as one file. A web browser that only opens the URL gets the folder's page. */
export function wantsExport({ request }: MethodContext): boolean {
  return request.url.includes('?')
    ? request.query.has('export')
    : !request.headers.get('accept')?.includes('text/html');
}

async function* joined(parts: AsyncIterable<string>): AsyncGenerator<string> {
  let text = '';
  for await (const part of parts) {
    text += part;
    if (text.length < PIECE_CHARACTERS) continue;
    yield text;
    text = '';
  }
  yield text;
}

/** A collection as one file. A subscriber that has the present one gets 304, and no item is read. */
export async function exportCollection<Parsed, Summed extends Summary>(
  store: ItemStore<Parsed, Summed>,
  context: MethodContext,
  folder: Existing,
): Promise<HttpResponse> {
  const { request, tree } = context;
  const { format } = store.reader;
  const properties = (await tree.properties([folder])).get(folder.path) ?? new Map<string, string>();
  const token = await syncOf(context)?.token(context, folder);
  const etag =
    token &&
    `"${createHash('sha256')
      .update(JSON.stringify([token, ...properties]))
      .digest('base64url')
      .slice(0, 22)}"`;
  const validators = { ETag: etag, 'Cache-Control': 'no-cache', Vary: 'Accept' };
  if (checkConditionals(request, { ...folder.entry, etag }, true))
    return new HttpResponse(304, { headers: validators });

  const name = propertyText(properties, '{DAV:}displayname') || nameOf(folder.address);
  const headers = {
    ...validators,
    'Content-Type': `${format.mediaTypes[0]}; charset=utf-8`,
    'Content-Disposition': `attachment; filename*=UTF-8''${percentEncode(name.replace(/[\p{Control}/\\]/gu, '_').replace(/^(.{100}).+/su, '$1') + format.extension)}`,
    'X-Content-Type-Options': 'nosniff',
  };
  async function* items(): AsyncGenerator<Item<Parsed>> {
    for await (const { item } of store.select(context, folder)) yield item;
  }
  const body =
    request.method === 'HEAD' ? undefined : await streamedText(joined(format.join(items, { name, properties })));
  return new HttpResponse(200, { headers, body });
}
