import type { HttpRequest } from '@sabrewing/http-messages';
import { entityTagsMatch, parseDate, parseEntityTags } from '@sabrewing/http-utils';
import type { Entry, Stores } from '../backend/types.js';
import { DavError, isDavError } from '../errors.js';
import { locksOn } from './active-locks.js';
import type { ConditionList } from './if-header.js';
import type { DavContext } from './plugin.js';
import { type Resource, resolve } from './resource.js';

const failed = (header: string): DavError => new DavError(412, `The condition in ${header} does not hold`);

/** HTTP dates have whole seconds. */
export const wholeSeconds = (time: number): number => Math.floor(time / 1000) * 1000;

/**
 * A time in the future is told as the present (RFC 9110 §8.8.2.1), and so says nothing about the version. It counts
 * as the next second: later than any date that a client was given.
 */
function modifiedAfter({ modified }: Entry, date: Date): boolean {
  return wholeSeconds(Math.min(modified, Date.now() + 1000)) > date.getTime();
}

function matches(header: string, entry: Entry | undefined, comparison: 'strong' | 'weak'): boolean {
  const tags = parseEntityTags(header);
  return entry !== undefined && (tags === '*' || tags.some((tag) => entityTagsMatch(tag, entry.etag, comparison)));
}

/** RFC 9110 §13.2.2. Throws 412, or tells whether a request that is `revalidating` is to be answered with 304. */
export function checkConditionals({ headers }: HttpRequest, entry: Entry | undefined, revalidating: boolean): boolean {
  const ifMatch = headers.get('if-match');
  if (ifMatch !== undefined) {
    if (!matches(ifMatch, entry, 'strong')) throw failed('If-Match');
  } else {
    const limit = parseDate(headers.get('if-unmodified-since'));
    if (limit && entry && modifiedAfter(entry, limit)) throw failed('If-Unmodified-Since');
  }
  const ifNoneMatch = headers.get('if-none-match');
  if (ifNoneMatch !== undefined) {
    const match = matches(ifNoneMatch, entry, 'weak');
    if (match && !revalidating) throw failed('If-None-Match');
    return match;
  }
  // A folder's time says nothing about its members.
  const since = revalidating && entry?.kind === 'file' ? parseDate(headers.get('if-modified-since')) : undefined;
  return since !== undefined && entry !== undefined && wholeSeconds(entry.modified) <= since.getTime();
}

/** A URL elsewhere, or one that the user may not read, is like one that is not mapped (RFC 4918 §10.4.4). */
async function lookUp(url: string, context: DavContext, stores: Stores): Promise<Resource | undefined> {
  try {
    const resource = await resolve(stores.files, context.pathOf(url), true);
    return (await context.tree.can('read', resource)) ? resource : undefined;
  } catch (error) {
    if (isDavError(error) && (error.status < 500 || error.status === 502)) return undefined;
    throw error;
  }
}

/** RFC 4918 §10.4.3: at least one list must hold. Throws 412. */
export async function checkIfHeader(
  lists: readonly ConditionList[],
  target: Resource,
  context: DavContext,
  stores: Stores,
): Promise<void> {
  const now = context.server.now();
  const tokensOf = async (resource: Resource | undefined): Promise<string[]> =>
    resource ? (await locksOn(stores.locks, resource.path, now)).map((lock) => lock.token) : [];
  const states = new Map<string | undefined, { etag: string | undefined; tokens: string[] }>();
  const stateOf = async (url: string | undefined) => {
    const resource = url === undefined ? target : await lookUp(url, context, stores);
    const tokens = await tokensOf(resource);
    for (const plugin of context.server.plugins) {
      for (const token of resource && plugin.hasState ? context.lockTokens : [])
        if (resource && (await plugin.hasState?.(token, resource, context, stores))) tokens.push(token);
    }
    // Clients written for RFC 2518 send the destination's token without a tag.
    const destination = url === undefined ? context.request.headers.get('destination') : undefined;
    if (destination !== undefined) tokens.push(...(await tokensOf(await lookUp(destination, context, stores))));
    return { etag: resource?.entry?.etag, tokens };
  };
  for (const { url, conditions } of lists) {
    const state = states.get(url) ?? (await stateOf(url));
    states.set(url, state);
    const holds = conditions.every((test) => {
      const found =
        'token' in test ? state.tokens.includes(test.token) : entityTagsMatch(test.etag, state.etag, 'strong');
      return found !== test.not;
    });
    if (holds) return;
  }
  throw failed('If');
}
