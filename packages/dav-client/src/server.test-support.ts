import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HttpResponse } from '@sabrewing/http-messages';
import { onTestFinished } from 'vitest';
import { createDavClient } from './index.js';

export const BASE = 'http://dav.test/dav/';

/** The path of a local file that lasts as long as the test. Without content it does not exist yet. */
export function localFile(content) {
  const folder = mkdtempSync(join(tmpdir(), 'sabrewing-dav-client-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  if (content !== undefined) writeFileSync(join(folder, 'file.bin'), content);
  return join(folder, 'file.bin');
}

export const failure = (promise) =>
  promise.then(
    (value) => Promise.reject(new Error(`It should have failed, but gave ${JSON.stringify(value)}`)),
    (error) => error,
  );

/** A client whose server is a function from a request to the parts of a response. */
export function answering(answer, options = {}) {
  const requests = [];
  const transport = async (request) => {
    requests.push(request);
    const { status = 207, ...rest } = typeof answer === 'function' ? await answer(request) : { body: answer };
    return new HttpResponse(status, rest);
  };
  return Object.assign(createDavClient({ baseUrl: BASE, transport, ...options }), { requests });
}

export const multistatus = (...responses) => `<multistatus xmlns="DAV:">${responses.join('')}</multistatus>`;
export const propstat = (props, status = 200) =>
  `<propstat><prop>${props}</prop><status>HTTP/1.1 ${status} X</status></propstat>`;
export const response = (href, ...content) => `<response><href>${href}</href>${content.join('')}</response>`;
export const file = (href, size = 1) =>
  response(href, propstat(`<resourcetype/><getcontentlength>${size}</getcontentlength>`));
export const folder = (href) => response(href, propstat('<resourcetype><collection/></resourcetype>'));
export const bare = (href, status) => response(href, `<status>HTTP/1.1 ${status} X</status>`);
