import { HttpResponse } from '@sabrewing/http-messages';
import { loadOpenApi } from './index.js';

export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
export const json = (schema) => ({ content: { 'application/json': { schema } } });
export const documentOf = (paths, more = {}) => ({
  openapi: '3.1.0',
  servers: [{ url: 'https://api.test/v1' }],
  paths,
  ...more,
});

/** A client whose requests go to `reply`, and those requests with their bodies as `content`. */
export async function clientOf(document, { load, reply = () => new HttpResponse(204), ...options } = {}) {
  const service = await loadOpenApi(document, { onUnsupported() {}, ...load });
  const sent = [];
  const transport = async (request) => {
    sent.push({ url: request.url, headers: request.headers, content: await request.text() });
    return reply(request, sent.length);
  };
  return { service, sent, api: service.createClient({ transport, ...options }) };
}

/** The same, for a document whose one operation is `call`. */
export const oneCall = (operation, more = {}, options = {}) =>
  clientOf(documentOf({ '/x': { post: { operationId: 'call', ...operation } } }, more), options);
