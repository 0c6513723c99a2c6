import { HttpResponse } from '@sabrewing/http-messages';
import { childElements, textOf, type XmlElement } from '@sabrewing/xml-service';
import { createMultiStatusWriter } from '@sabrewing/xml-service/dav';
import type { MethodContext } from '../../core/plugin.js';
import { preferencesOf } from '../../core/request-headers.js';
import type { Existing } from '../../core/resource.js';
import { streamedText } from '../../core/streamed-text.js';
import { XML_TYPE } from '../../core/xml-body.js';
import { DavError } from '../../errors.js';
import { findProperties } from '../../properties/find.js';
import { requireFewProperties } from '../../properties/update.js';
import type { SyncChanges, SyncOptions } from './changes.js';

const PIECE_CHARACTERS = 64 * 1024;

const childOf = (parent: XmlElement | undefined, name: string): XmlElement | undefined =>
  parent && childElements(parent).find((child) => child.name === `{DAV:}${name}`);

function textIn(parent: XmlElement | undefined, name: string): string | undefined {
  const child = childOf(parent, name);
  return child && textOf(child).trim();
}

/** RFC 6578 §6.1. Thunderbird sends `Depth: 1`, and clients of the drafts give the level in that header alone (appendix A). */
export function readSyncCollection(context: MethodContext, body: XmlElement): SyncOptions & { names: string[] } {
  const depth = context.request.headers.get('depth')?.toLowerCase() ?? '0';
  const named = textIn(body, 'sync-level');
  const level = named ?? (depth === 'infinity' ? 'infinite' : '1');
  if (level !== '1' && level !== 'infinite') throw new DavError(400, 'DAV:sync-level must be 1 or infinite');
  if (depth !== '0' && depth !== '1' && (depth !== 'infinity' || named !== undefined))
    throw new DavError(400, 'The Depth of a sync-collection report must be 0');
  const limit = childOf(body, 'limit') && (textIn(childOf(body, 'limit'), 'nresults') ?? '');
  if (limit !== undefined && !/^\d+$/.test(limit)) throw new DavError(400, 'DAV:nresults must be a whole number');
  const prop = childOf(body, 'prop');
  if (!prop) throw new DavError(400, 'A sync-collection report needs a DAV:prop');
  const names = childElements(prop).map(({ name }) => name);
  requireFewProperties(context, names);
  return {
    since: textIn(body, 'sync-token'),
    infinite: level === 'infinite',
    limit: limit === undefined ? limit : Number(limit),
    names,
  };
}

/** RFC 6578 §3.2, as a stream. */
export async function syncResponse(
  context: MethodContext,
  folder: Existing,
  names: string[],
  changes: SyncChanges,
): Promise<HttpResponse> {
  const { minimal } = preferencesOf(context.request);
  async function* pieces(): AsyncGenerator<string> {
    const writer = createMultiStatusWriter();
    let text = '';
    for await (const batch of changes) {
      const present = batch.filter(({ removed }) => !removed).map(({ resource }) => resource);
      const described = (await findProperties(context, present, { type: 'prop', names }, { minimal }))[
        Symbol.iterator
      ]();
      for (const { resource, removed } of batch) {
        writer.write(removed ? { href: context.href(resource), status: 404 } : described.next().value);
        text += writer.take();
        if (text.length < PIECE_CHARACTERS) continue;
        yield text;
        text = '';
      }
    }
    // §3.6
    if (changes.truncated)
      writer.write({ href: context.href(folder), status: 507, condition: '{DAV:}number-of-matches-within-limits' });
    yield text + writer.end({ syncToken: changes.token });
  }
  const headers = {
    'Content-Type': XML_TYPE,
    Vary: 'Brief, Prefer',
    'Preference-Applied': minimal ? 'return=minimal' : null,
  };
  return new HttpResponse(207, { headers, body: await streamedText(pieces()) });
}
