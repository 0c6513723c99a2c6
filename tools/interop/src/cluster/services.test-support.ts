import { clusterBackend } from '@sabrewing/dav-cluster';
import { createDavServer, health, locks, partialUpdate } from '@sabrewing/dav-server';
import { HttpRequest } from '@sabrewing/http-messages';
import aws4 from 'aws4';
import pg from 'pg';
import { expect, onTestFinished } from 'vitest';
import { startCeph } from '../ceph.js';
import { startPostgres } from '../postgres.js';

export const services = { postgres: undefined, ceph: undefined };
export const MIB = 2 ** 20;
export const LOCK_INFO =
  '<lockinfo xmlns="DAV:"><lockscope><exclusive/></lockscope><locktype><write/></locktype></lockinfo>';
export const patching = (range) => ({
  'Content-Type': 'application/x-sabredav-partialupdate',
  'X-Update-Range': range,
});
export const eventually = (probe) => expect.poll(probe, { timeout: 60_000, interval: 50 });
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export async function startServices() {
  services.postgres = await startPostgres();
  services.ceph = await startCeph();
  await s3('PUT', '/files');
}

export async function stopServices() {
  await services.postgres?.stop();
  await services.ceph?.stop();
}

/** Asks Ceph directly. */
export async function s3(method, path, body) {
  const { endpoint, region, ...keys } = services.ceph.s3;
  const signed = aws4.sign({ service: 's3', region, method, host: new URL(endpoint).host, path, body }, keys);
  const response = await fetch(endpoint + signed.path, { method, headers: signed.headers, body });
  const text = await response.text();
  if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${text}`);
  return text;
}

const keysIn = (listing) => [...listing.matchAll(/<Key>(.*?)<\/Key>/g)].map((match) => match[1]);
export const keysOf = async (share) => keysIn(await s3('GET', `/files?prefix=${share.s3.prefix}/`));
export const objectsOf = async (share) => (await keysOf(share)).filter((key) => !key.endsWith('layout.json'));
export const uploadsOf = async (share) => keysIn(await s3('GET', `/files?uploads&prefix=${share.s3.prefix}/`));

/** Asks PostgreSQL directly. `@.` stands for the share's schema. */
export async function sql(share, text) {
  const client = new pg.Client(services.postgres.url);
  await client.connect();
  const { rows } = await client.query(text.replaceAll('@.', `${share.schema}.`)).finally(() => client.end());
  return rows;
}

let shares = 0;

/** The options of a new, empty share. */
export function newShare(options = {}) {
  const schema = `share${++shares}`;
  const s3 = { ...services.ceph.s3, bucket: 'files', prefix: schema, ...options.s3 };
  return { postgres: services.postgres.url, schema, ...options, s3 };
}

/** A server on any backend, with no socket. */
export function serverOn(backend, plugins = []) {
  const errors = [];
  const onError = (error) => errors.push(error);
  const dav = createDavServer({ backend, plugins: [health(), locks(), partialUpdate(), ...plugins], onError });
  const send = (method, path, body, headers) => dav.handle(new HttpRequest(method, path, { body, headers }));
  const status = async (...request) => {
    const response = await send(...request);
    response.body.release();
    return response.status;
  };
  const bytes = async (path, headers) => Buffer.from(await (await send('GET', path, undefined, headers)).bytes());
  const text = async (path, headers) => (await bytes(path, headers)).toString();
  const transfer = (method, from, to) => status(method, from, undefined, { Destination: to });
  return { backend, errors, send, status, bytes, text, transfer };
}

/** A node in this process. Its collector runs only when it is called. */
export function openNode(share, options = {}, plugins = []) {
  const backend = clusterBackend({ collectInterval: false, ...share, ...options, s3: { ...share.s3, ...options.s3 } });
  onTestFinished(() => backend.close());
  return serverOn(backend, plugins);
}

/** A promise, and the function that resolves it. */
export function signal() {
  let fire = () => {};
  const fired = new Promise((resolve) => {
    fire = resolve;
  });
  return { fire, fired };
}
