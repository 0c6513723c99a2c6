import { createHash } from 'node:crypto';
import type { HttpBody, HttpRequest, Middleware } from '@sabrewing/http-messages';
import { parseMimeType } from '@sabrewing/http-utils';
import { OAuth1Error } from '../errors.js';
import { isForm } from '../parameters.js';
import type { OAuth1Options } from './options.js';
import { createWireSigner } from './signer.js';

const MAX_STREAMED_FORM_BYTES = 16 * 1024 * 1024;

function requireReplayable(body: HttpBody, option: string): void {
  if (body.replayable) return;
  const advice = 'Give it as bytes, a file or a function that opens a stream';
  throw new OAuth1Error('BODY_NOT_REPLAYABLE', `${option} reads the body before it is sent. ${advice}`);
}

async function digestOf(hash: string, body: HttpBody): Promise<string> {
  requireReplayable(body, 'bodyHash');
  const state = createHash(hash);
  for await (const chunk of body) state.update(chunk);
  return state.digest('base64');
}

async function textFieldsOf(request: HttpRequest): Promise<[string, string][]> {
  requireReplayable(request.body, "signFields: 'multipart'");
  const fields: [string, string][] = [];
  for await (const part of request.formParts()) {
    if (part.kind === 'field') fields.push([part.name, part.value]);
    else part.body.release();
  }
  return fields;
}

/** Client middleware that signs each request as it goes on the wire, with a new nonce for every attempt. */
export function oauth1(options: OAuth1Options): Middleware {
  const { sign, bodyHash } = createWireSigner(options);
  const { placement, signFields } = options;

  async function signed(request: HttpRequest): Promise<HttpRequest> {
    const { method, headers, absoluteUrl: url } = request;
    const contentType = headers.get('content-type');
    const form = isForm(contentType);
    let body = request.body.buffered;
    if (!body && form && (signFields !== 'none' || placement === 'body')) {
      body = await request.bytes({ maxBytes: MAX_STREAMED_FORM_BYTES });
    }
    if (!body && placement === 'body') {
      throw new OAuth1Error('INVALID_REQUEST', 'Body placement needs a URL-encoded form or no body');
    }
    const digest = bodyHash && !form && !body ? await digestOf(bodyHash, request.body) : undefined;
    const multipart = signFields === 'multipart' && parseMimeType(contentType)?.essence === 'multipart/form-data';
    const fields = multipart ? await textFieldsOf(request) : undefined;
    const host = headers.get('host');
    const origin = host && `${url.slice(0, url.indexOf(':'))}://${host}`;
    const result = sign({ method, url, body, contentType, fields, digest, origin });
    return request.with({
      url: placement === 'query' ? result.url : undefined,
      headers: result.headers,
      body: result.body === request.body.buffered ? undefined : result.body,
    });
  }

  return async (request, next) => {
    let ready: HttpRequest;
    try {
      ready = await signed(request);
    } catch (error) {
      request.body.release();
      throw error;
    }
    return next(ready);
  };
}
