import { once } from 'node:events';
import { request } from 'node:http';
import { generate } from 'selfsigned';
import { expect, vi } from 'vitest';

/** A certificate for 127.0.0.1 with this common name, and its key. */
export async function selfSigned(name, keyType = 'ec') {
  const { cert, private: key } = await generate([{ name: 'commonName', value: name }], {
    keyType,
    algorithm: 'sha256',
    extensions: [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }],
  });
  return { cert, key };
}

/** Starts a PUT of four bytes, and sends two once the server has begun to read. */
export async function halfUpload(url, options) {
  const upload = request(`${url}f`, {
    method: 'PUT',
    agent: false,
    headers: { 'Content-Length': 4, Expect: '100-continue' },
    ...options,
  });
  await once(
    upload.on('error', () => {}),
    'continue',
  );
  upload.write('ne');
  return upload;
}

/** Sends SIGHUP to a server that runs with --quiet, and gives what it says to that. */
export async function hangUp({ child, printed }) {
  const from = printed.stderr.length;
  child.kill('SIGHUP');
  await vi.waitFor(() => expect(printed.stderr.slice(from)).toMatch(/Not reloaded|Reloaded.*login: /s), 10_000);
  return printed.stderr.slice(from);
}
