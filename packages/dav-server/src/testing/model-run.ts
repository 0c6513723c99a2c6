import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { type BodyInit, createBody, type Handler, type HeadersInit, HttpRequest } from '@sabrewing/http-messages';
import { decodePath, encodePath } from '@sabrewing/http-utils';
import { createElement, textOf } from '@sabrewing/xml-service';
import { formatLockInfo, formatPropertyUpdate, readLockDiscovery, readMultiStatus } from '@sabrewing/xml-service/dav';
import type { Backend } from '../backend/types.js';
import { history } from '../plugins/history/history.js';
import { locks } from '../plugins/locks/locks.js';
import { partialUpdate } from '../plugins/partial-update.js';
import { syncCollection } from '../plugins/sync/sync-collection.js';
import { createDavServer } from '../server.js';
import { Model, type ModelLock } from './model.js';
import { Followers } from './model-followers.js';

const NAMES = ['a', 'a0', 'a %_', "é'#"];
const LABEL = '{urn:test}label';

interface Step {
  method: string;
  path: string;
  headers?: HeadersInit;
  body?: BodyInit;
  expected: number;
  /** Learns its token from the answer. */
  lock?: ModelLock;
}

/** Whole numbers below a bound, the same for the same seed. */
function randomFrom(seed: number): (bound: number) => number {
  let draws = 0;
  return (bound) => createHash('sha256').update(`${seed}:${draws++}`).digest().readUInt32BE() % bound;
}

function nextStep(model: Model, random: (bound: number) => number, text: string, canPatch: boolean): Step {
  const pick = <T>(items: readonly T[]): T | undefined => items[random(items.length || 1)];
  const known = [...model.nodes.keys()];
  const fresh = (): string => {
    const folders = known.filter((path) => model.nodes.get(path)?.content === undefined && path.split('/').length < 4);
    return `${random(10) === 0 ? `/${pick(NAMES)}/missing` : pick(folders)}/${pick(NAMES)}`;
  };
  const existing = (): string => (random(8) === 0 ? undefined : pick(known)) || fresh();
  const choice = random(20);
  if (choice < 3 || (choice < 5 && !canPatch)) {
    const path = fresh();
    if (random(5) > 0) return { method: 'PUT', path, body: text, expected: model.put(path, text) };
    return {
      method: 'PUT',
      path,
      body: createBody(() => createBody(text), { length: 99 }),
      expected: model.put(path, undefined),
    };
  }
  if (choice < 5) {
    const [path, offset] = [existing(), random(12)];
    const headers = { 'Content-Type': 'application/x-sabredav-partialupdate', 'X-Update-Range': `bytes=${offset}-` };
    return { method: 'PATCH', path, headers, body: text, expected: model.patch(path, offset, text) };
  }
  if (choice < 8) {
    const path = fresh();
    return { method: 'MKCOL', path, expected: model.mkcol(path) };
  }
  const path = existing();
  if (choice < 9) return { method: 'DELETE', path, expected: model.delete(path) };
  if (choice < 14) {
    const [to, move, overwrite] = [fresh(), random(2) === 0, random(4) > 0];
    const deep = move || (known.length < 30 && random(4) > 0);
    const headers = { Destination: encodePath(to), Overwrite: overwrite ? 'T' : 'F', Depth: deep ? 'infinity' : '0' };
    return {
      method: move ? 'MOVE' : 'COPY',
      path,
      headers,
      expected: model.transfer(path, to, { move, overwrite, deep }),
    };
  }
  if (choice < 17) {
    const label = random(4) > 0 ? text : undefined;
    const body = formatPropertyUpdate([
      label ? { type: 'set', name: LABEL, element: createElement(LABEL, label) } : { type: 'remove', name: LABEL },
    ]);
    return { method: 'PROPPATCH', path, body, expected: model.proppatch(path, label) };
  }
  const held = pick(model.locks);
  if (choice === 19 && held) {
    const at = random(4) > 0 ? held.path : path;
    return {
      method: 'UNLOCK',
      path: at,
      headers: { 'Lock-Token': `<${held.token}>` },
      expected: model.unlock(at, held.token),
    };
  }
  const lock = { token: '', path, deep: random(2) === 0 };
  const headers = { Depth: lock.deep ? 'infinity' : '0' };
  return {
    method: 'LOCK',
    path,
    headers,
    body: formatLockInfo({ scope: 'exclusive' }),
    lock,
    expected: model.lock(lock),
  };
}

/** All that a client can see. A file is fetched again only if its tag has changed, so a tag that should have fails. */
async function observe(handle: Handler, contents: Map<string, string>): Promise<Map<string, unknown>> {
  const seen = new Map<string, unknown>();
  const listing = await handle(new HttpRequest('PROPFIND', '/'));
  for await (const { href, properties: byStatus } of readMultiStatus(listing.body)) {
    const properties = byStatus.get(200);
    const [label, etag, discovery] = [LABEL, '{DAV:}getetag', '{DAV:}lockdiscovery'].map((name) =>
      properties?.get(name),
    );
    const key = `${href} ${etag && textOf(etag)}`;
    if (!href.endsWith('/') && !contents.has(key))
      contents.set(key, await (await handle(new HttpRequest('GET', href))).text());
    const tokens = (discovery ? readLockDiscovery(discovery) : []).map(({ token }) => token);
    seen.set(decodePath(href).replace(/\/$/, ''), [contents.get(key), label && textOf(label), tokens.sort()]);
  }
  return seen;
}

/**
 * Sends random requests, and compares every status and the whole tree after each with the model's. With `followed`, sync
 * and history are on, and are compared too.
 */
export async function runModel(backend: Backend, seed: number, steps: number, followed = false): Promise<void> {
  const canPatch = backend.files.patch !== undefined;
  const plugins = [locks(), canPatch && partialUpdate(), ...(followed ? [syncCollection(), history()] : [])];
  let time = Date.now();
  const dav = createDavServer({ backend, depthInfinity: true, plugins, now: () => time });
  const { handle } = dav;
  const random = randomFrom(seed);
  const model = new Model();
  const contents = new Map<string, string>();
  const followers = followed ? new Followers(handle, model) : undefined;
  for (let index = 0; index < steps; index++) {
    model.hasTokens = random(3) > 0;
    const tokens = model.hasTokens
      ? model.locks.map(({ path, token }) => `<${encodePath(path)}> (<${token}>)`).join(' ')
      : '';
    const { method, path, headers, body, expected, lock } = nextStep(model, random, `#${index}`, canPatch);
    const request = new HttpRequest(method, encodePath(path), { headers, body }).with({
      headers: { If: tokens || null },
    });
    const response = await handle(request);
    const where = `seed ${seed}, step ${index}:\n${request}\n${response}`;
    assert.equal(response.status, expected, `expected ${expected} at ${where}`);
    if (lock) lock.token = response.headers.get('lock-token')?.slice(1, -1) ?? '';
    const due = Array.from(model.nodes, ([at, { content, label }]): [string, unknown] => {
      return [
        at,
        [
          content,
          label,
          model
            .locksOn(at)
            .map(({ token }) => token)
            .sort(),
        ],
      ];
    });
    try {
      assert.deepEqual(await observe(handle, contents), new Map(due));
    } catch (cause) {
      assert.fail(`The tree differs from the model at ${where}\n${cause instanceof Error ? cause.message : cause}`);
    }
    await followers?.step(time++, random);
  }
  for (const { path, token } of followers ? model.locks : [])
    await handle(new HttpRequest('UNLOCK', encodePath(path), { headers: { 'Lock-Token': `<${token}>` } }));
  await followers?.finish(random);
  for (const plugin of dav.plugins) await plugin.close?.();
}
