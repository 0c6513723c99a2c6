// inference.test.ts compiles this file. Nothing runs it.
import { type HeadersInit, HttpHeaders, HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import { expandUriTemplate, Query, type QueryInit } from '@sabrewing/http-utils';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';
import {
  type Client,
  type ClientOptions,
  createClient,
  isAbortError,
  isNetworkError,
  isRequestError,
  isStatusError,
  isTimeoutError,
  type RequestError,
  type StatusError,
} from './index.js';

interface User {
  name: string;
  nick?: string;
}
declare const user: User;
const client = createClient({ query: user, headers: user, params: user, data: user, cookies: user });

await client.post('', { form: user, query: { filter: user } });
await client.post('', { multipart: user });
client.paginate('', { next: () => ({ query: user }) });
new HttpRequest('GET', '/', { headers: new HttpHeaders(user) })
  .withQuery(new Query(user).set('a', user))
  .withCookies(user);
expandUriTemplate('{name}', user);
// @ts-expect-error
await client.get('', { headers: 7 });
// @ts-expect-error
await client.get('', { headers: Promise.resolve(user) });
// @ts-expect-error
await client.get('', { headers: () => user });
// @ts-expect-error
await client.get('', { query: ['a'] });
// @ts-expect-error
await client.get('', { params: new Map() });

// Code that reads options compiles as it did before they took interfaces.
export function read({ params, data }: ClientOptions, headers: HeadersInit, query: Exclude<QueryInit, string>) {
  if (Symbol.iterator in headers) for (const [name] of headers) name.trim();
  else for (const name of Object.keys(headers)) String(headers[name]);
  return [params?.id, data?.job, Symbol.iterator in query ? [...query] : query.page];
}

const response = await client.get();
expectTypeOf(await response.json()).toBeUnknown();
expectTypeOf(await response.json<User>()).toEqualTypeOf<User>();
expectTypeOf(await response.json<User>({ maxBytes: 9 })).toEqualTypeOf<User>();
expectTypeOf(await response.json(z.object({ id: z.number() }))).toEqualTypeOf<{ id: number }>();
expectTypeOf(await response.json<User>(z.object({ name: z.string() }))).toEqualTypeOf<User>();
expectTypeOf(await new HttpResponse().json<User>()).toEqualTypeOf<User>();
// @ts-expect-error
await response.json<User>(z.object({ name: z.number() }));
// @ts-expect-error
export const unchecked: User = await response.json();
export class Canned extends HttpResponse {
  override json = async (): Promise<unknown> => 1;
}

export function guards(error: unknown, status: number, statuses: number[]) {
  if (!isRequestError(error) || isAbortError(error) || isTimeoutError(error) || isNetworkError(error)) return;
  expectTypeOf(error).toEqualTypeOf<RequestError>();
  if (!isStatusError(error)) return;
  if (isStatusError(error, status) || isStatusError(error, ...statuses)) return error.response.url;
  if (isStatusError(error, 404, 410) && !isStatusError(error, 404)) return error.status;
  expectTypeOf(error).toExtend<StatusError>();
  return error.status;
}

expectTypeOf(client.fetch).toExtend<typeof fetch>();
client.on('error:404', (event) => event.respondWith(event.response));
client.on<User>('custom:login', ({ detail }) => detail.name);
createClient({
  debug: process.stdout,
  on: { 'custom:login': ({ detail }) => detail, error: ({ response }) => response },
});
export const on: Client['on'] = client.on;
// @ts-expect-error
client.on('reponse', () => {});
// @ts-expect-error
await client.emit('response');
