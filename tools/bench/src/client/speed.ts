// A small JSON GET with default options, 16 at a time.
import assert from 'node:assert/strict';
import { createClient } from '@sabrewing/client';
import axios from 'axios';
import got from 'got';
import ky from 'ky';
import { request } from 'undici';
import { alternate, report } from '../rounds.js';
import { startServer } from './server.js';

const [MILLISECONDS, PARALLEL] = [700, 16];

const server = await startServer();
const url = `${server.url}/user`;
const client = createClient();

const rateOf = (get: () => Promise<unknown>) => async (): Promise<number> => {
  let count = 0;
  const start = performance.now();
  const work = async (): Promise<void> => {
    for (; performance.now() - start < MILLISECONDS; count++) assert.equal(Reflect.get(Object(await get()), 'id'), 7);
  };
  await Promise.all(Array.from({ length: PARALLEL }, work));
  return (count * 1000) / (performance.now() - start);
};

const close = {
  Sabrewing: rateOf(async () => (await client.get(url)).json()),
  'undici.request': rateOf(async () => (await request(url)).body.json()),
};
const others = {
  fetch: rateOf(async () => (await fetch(url)).json()),
  got: rateOf(() => got(url).json()),
  ky: rateOf(() => ky(url).json()),
  axios: rateOf(async () => (await axios.get(url)).data),
};
try {
  // The two that are close first, with more rounds, and before the others leave their garbage.
  report('Client: a small JSON GET, 16 at a time', '/s', 'undici.request', await alternate(21, close));
  report(
    'The same, with the others in the process',
    '/s',
    'undici.request',
    await alternate(7, { ...close, ...others }),
  );
} finally {
  server.stop();
}
