import { createHash } from 'node:crypto';
import type { ClientResponse } from '@sabrewing/client';
import { parseLinks, parseUrl } from '@sabrewing/http-utils';
import type { Operation } from './description/operations.js';
import type { Pagination } from './description/types.js';
import { ServiceError } from './errors.js';
import { type Fields, isFields, isList, own } from './values.js';

/** A result, with the response that it was read from. */
export interface Reply<Result = unknown> {
  result: Result;
  response: ClientResponse;
}

/** Fetches a page: by its arguments or, with `url`, from there. */
export type FetchPage = (args: Fields, url?: URL) => Promise<Reply>;

function valueAt(result: unknown, path: string | undefined): unknown {
  const step = (value: unknown, key: string): unknown =>
    isList(value) && /^-?\d+$/.test(key) ? value.at(Number(key)) : isFields(value) ? own(value, key) : undefined;
  return path ? path.split('.').reduce(step, result) : result;
}

export function itemsOf(
  { name }: Operation,
  { items: path }: Pagination,
  { result, response }: Reply,
): readonly unknown[] {
  const items = valueAt(result, path) ?? [];
  if (isList(items)) return items;
  const problems = [{ path: path ?? '', message: 'must be an array. See pagination.items' }];
  throw new ServiceError('INVALID_RESULT', 'the page has no list of items:', { operation: name, problems, response });
}

const isBlank = (value: unknown): boolean => value === undefined || value === null || value === '';

/** What leads to the page after this one, and a mark that only a repeat of that page shares. */
function nextOf(
  operation: Operation,
  rule: Pagination,
  args: Fields,
  reply: Reply,
): { args: Fields; url?: URL; mark: unknown } | undefined {
  const { result, response } = reply;
  if (rule.more !== undefined && /^(?:false|0|null|undefined|)$/.test(String(valueAt(result, rule.more))))
    return undefined;
  if (rule.cursor) {
    const values = Object.entries(rule.cursor).map(
      ([name, path]) => [name, valueAt(result, path) ?? undefined] as const,
    );
    if (values.every(([, value]) => isBlank(value))) return undefined;
    return { args: { ...args, ...Object.fromEntries(values) }, mark: values };
  }
  const counter = rule.page ?? rule.offset;
  if (counter !== undefined) {
    const items = itemsOf(operation, rule, reply);
    const node = operation.parameters.get(counter);
    const now = Number(own(args, counter) ?? node?.default ?? node?.schema.assumed ?? (rule.page ? 1 : 0));
    const next = now + (rule.page ? 1 : items.length);
    const isText = node?.types.join() === 'string';
    // A server that ignores the counter gives the same items for ever.
    return items.length > 0 ? { args: { ...args, [counter]: isText ? String(next) : next }, mark: items } : undefined;
  }
  const links = parseLinks(response.headers.getAll('link'));
  const target = rule.nextUrl ? valueAt(result, rule.nextUrl) : links.find(({ rel }) => rel.includes('next'))?.href;
  if (isBlank(target)) return undefined;
  if (typeof target === 'string' && parseUrl(target, response.url))
    return { args, url: new URL(target, response.url), mark: target };
  throw new ServiceError('INVALID_RESULT', "the next page's URL is malformed", { operation: operation.name, response });
}

/** Each page in turn. The next one is fetched only when it is asked for. */
export async function* pagesOf(
  operation: Operation,
  rule: Pagination,
  first: Fields,
  fetch: FetchPage,
  maxPages: number,
): AsyncGenerator<Reply, void> {
  const seen = new Set<string>();
  let step: { args: Fields; url?: URL } = { args: first };
  for (let count = 0; count < maxPages; count++) {
    const reply = await fetch(step.args, step.url);
    const next = nextOf(operation, rule, step.args, reply);
    const mark =
      next &&
      createHash('sha256')
        .update(JSON.stringify(next.url ?? next.mark))
        .digest('base64');
    if (mark && seen.has(mark))
      throw new ServiceError('PAGINATION_LOOP', 'the pages go round in a circle', { operation: operation.name });
    yield reply;
    if (!next || !mark) return;
    seen.add(mark);
    step = next;
  }
}
