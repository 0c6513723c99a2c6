// A user's code, which dav-and-services.test.ts compiles. Nothing runs it.
import { createDavClient, type DavClientErrorCode, isDavClientError } from '@sabrewing/dav-client';
import type { Change, DavPlugin, MethodContext, Resource } from '@sabrewing/dav-server';
import { createOAuth1Signer, type OAuth1Token, type OAuth1TokenStore } from '@sabrewing/oauth1';
import { defineService, isServiceError, loadService, loadServiceBuilder } from '@sabrewing/service-client';
import { createElement, createXmlService } from '@sabrewing/xml-service';

interface Search {
  text: string;
  page?: number;
}
declare const search: Search;
declare const error: unknown;
declare const codes: DavClientErrorCode[];

const remote = createDavClient({ baseUrl: 'http://127.0.0.1/' });
const api = defineService({
  operations: {
    find: {
      parameters: { text: { location: 'query' }, filter: { location: 'json', type: 'object' } },
      additionalParameters: { location: 'query' },
      responseModel: { location: 'body', type: 'binary' },
      errorResponses: [{ code: 404, name: 'None' }],
    },
  },
}).createClient({ defaults: search });

// A guard that was false for one code rules no other out.
if (isDavClientError(error) && !isDavClientError(error, 'LOCKED', 'CONFLICT')) console.log(error.path);
if (isDavClientError(error, 'LOCKED')) console.log(error.hrefs, error.code satisfies 'LOCKED');
if (isDavClientError(error, ...codes)) console.log(error.hrefs);
if (isServiceError(error) && !isServiceError(error, 'ERROR_RESPONSE')) console.log(error.problems);
if (isServiceError(error) && !api.find.isError(error, 'None')) console.log(error.status);
if (api.find.isError(error, 'None')) console.log(error.body);
// @ts-expect-error: no such code.
isDavClientError(error, 'LOST');

// A value whose type is an interface is as good as a literal.
await remote.propPatch('a', search);
await remote.propPatch('a', await remote.propFind('b', 'allprop'));
await api.find(search);
await api.find({ filter: search });
await (await loadService(search)).createClient({ defaults: search }).find?.(search);
(await loadServiceBuilder(search, { params: search })).get('a', search);
createElement('a', [], search);
createXmlService().createWriter().element('a', search, search);
const sign = createOAuth1Signer({ consumerKey: 'k', parameters: search });
// @ts-expect-error: no properties.
await remote.propPatch('a', 7);
// @ts-expect-error: no arguments.
await api.find(7);
// @ts-expect-error: an attribute is a scalar.
createElement('a', [], { b: { c: 1 } });
// @ts-expect-error: so is a parameter.
createOAuth1Signer({ consumerKey: 'k', parameters: { b: [1] } });

// A hook whose result is ignored may have one.
const tokens = new Map<string, OAuth1Token>();
declare const store: OAuth1TokenStore;
export const stores: OAuth1TokenStore[] = [
  { ...store, put: (token) => tokens.set(token.token, token) },
  { ...store, put: async (token) => tokens.set(token.token, token) },
  { ...store, put: (token): void | Promise<void> => store.put(token) },
];
const heard: unknown[] = [];
await remote.list('', { onError: (failure) => heard.push(failure) });
await remote.upload('a', 'b', { onStart: (start) => heard.push(start), onProgress: async (now) => heard.push(now) });
await loadService('a.json', { onUnsupported: (found) => heard.push(found) });

// Bytes fit the web's own classes.
const signed = sign({ method: 'POST', url: 'http://127.0.0.1/', body: new Uint8Array(), fields: search });
await fetch(signed.url, signed);
export const blob = new Blob([await remote.readBytes('a'), await api.find()]);

// A hook may return anything, and a test of a resource's entry narrows the resource.
declare const changes: Change[];
declare const anywhere: Resource;
export const plugin: DavPlugin = {
  name: 'sample',
  beforeChange: (change) => changes.push(change),
  afterChange: async (change) => changes.push(change),
  close: () => changes.splice(0),
  methods: {
    POST: {
      on: ['folder'],
      async handle(context, next) {
        const { target, tree } = context;
        const found = await tree.find('folder');
        if (target.entry && found.entry) console.log(tree.walk(target), tree.walk(found));
        await tree.check({ type: 'lock', target: anywhere, deep: false });
        console.log({ ...context, target: anywhere } satisfies MethodContext);
        return next();
      },
    },
  },
};
