import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { runLitmus } from '../litmus.js';
import { startNodes } from './processes.test-support.js';
import { httpRelay } from './relays.test-support.js';
import { LOCK_INFO, newShare, patching, sql, times } from './services.test-support.js';

export function nodes() {
  test('litmus passes through a round-robin proxy', async () => {
    const pair = await startNodes(newShare());
    const proxy = await httpRelay(...pair.map(({ url }) => url));
    expect(await runLitmus(`${proxy.url}/`)).toEqual({ ran: 104, passed: 104, problems: [] });
    for (const { url } of pair) expect(proxy.seen.filter(({ target }) => target === url).length).toBeGreaterThan(100);
  });

  test('a lock taken on one node holds on the other', async () => {
    const [a, b] = await startNodes(newShare());
    await a.status('MKCOL', '/d');
    const token = (await a.send('LOCK', '/d', LOCK_INFO)).headers.get('lock-token');
    const refused = [b.status('PUT', '/d/f', 'x'), b.status('DELETE', '/d'), b.status('LOCK', '/d', LOCK_INFO)];
    expect(await Promise.all(refused)).toEqual([423, 423, 423]);
    expect(await b.status('PUT', '/d/f', 'x', { If: `</d> (${token})` })).toBe(201);
    expect(await b.status('UNLOCK', '/d', undefined, { 'Lock-Token': token })).toBe(204);
    expect(await a.status('DELETE', '/d')).toBe(204);
  });

  test('of racing If-Match writes exactly one wins, and racing appends all land', async () => {
    const pair = await startNodes(newShare());
    let etag = (await pair[0].send('PUT', '/f', 'first')).headers.get('etag');
    for (let round = 0; round < 15; round++) {
      const answers = await Promise.all(
        times(8, (n) => pair[n % 2].send('PUT', '/f', `${round}.${n}`, { 'If-Match': etag })),
      );
      expect(answers.map(({ status }) => status).sort()).toEqual([204, ...Array(7).fill(412)]);
      const winner = answers.findIndex(({ status }) => status === 204);
      const stored = await pair[round % 2].send('GET', '/f');
      etag = answers[winner].headers.get('etag');
      expect([stored.text, stored.headers.get('etag')]).toEqual([`${round}.${winner}`, etag]);
    }
    const letters = [...'abcdefghijklmnopqrstuvwxyz'];
    await Promise.all(letters.map((letter, n) => pair[n % 2].send('PATCH', '/log', letter, patching('append'))));
    expect([...(await pair[0].send('GET', '/log')).text].sort()).toEqual(letters);
  });

  test('crossing MOVEs make no cycle', async () => {
    const share = newShare();
    const [a, b] = await startNodes(share);
    for (let round = 0; round < 25; round++) {
      const [x, y] = [`/x${round}`, `/y${round}`];
      await Promise.all([x, y].map((top) => a.status('MKCOL', top).then(() => b.status('MKCOL', `${top}/in`))));
      const statuses = await Promise.all([
        a.status('MOVE', x, undefined, { Destination: `${y}/in/x` }),
        b.status('MOVE', y, undefined, { Destination: `${x}/in/y` }),
      ]);
      expect(statuses.sort()).toEqual([201, 409]);
    }
    const reachable = `with recursive tree as (select 0::bigint as id union select e.id from @.entries e join tree on parent = tree.id)
      select (select count(*) from tree) as reached, (select count(*) from @.entries) as stored`;
    expect(await sql(share, reachable)).toEqual([{ reached: '101', stored: '101' }]);
  });

  test('a Digest nonce of one node is good on the other, and a request can be replayed on neither', async () => {
    const [a, b] = await startNodes(newShare(), { auth: 'digest', realm: 'r', users: { ada: 'pw' } });
    const [, nonce] = /nonce="(.*?)"/.exec((await a.send('GET', '/')).headers.get('www-authenticate'));
    const md5 = (text) => createHash('md5').update(text).digest('hex');
    const get = (node, nc) => {
      const response = md5(`${md5('ada:r:pw')}:${nonce}:${nc}:c:auth:${md5('GET:/')}`);
      const fields = `username="ada", realm="r", uri="/", nonce="${nonce}", nc=${nc}, cnonce="c", qop=auth`;
      return node.status('GET', '/', undefined, { Authorization: `Digest ${fields}, response="${response}"` });
    };
    const statuses = [
      await get(b, '00000001'),
      await get(a, '00000001'),
      await get(b, '00000001'),
      await get(a, '00000002'),
    ];
    expect(statuses).toEqual([200, 401, 401, 200]);
  });
}
