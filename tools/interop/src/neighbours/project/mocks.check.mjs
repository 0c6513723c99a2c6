import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { test } from 'node:test';
import { createClient, fetchTransport } from '@sabrewing/client';
import { HttpResponse } from '@sabrewing/http-messages';
import { served } from './server.mjs';

// Each answers GET /old with a redirect, GET /flaky with one 503, and PUT /item with the size of the body that it is to get.
const MOCKS = {
  async MockAgent(url) {
    const { getGlobalDispatcher, MockAgent, setGlobalDispatcher } = await import('undici');
    const [before, agent] = [getGlobalDispatcher(), new MockAgent()];
    agent.disableNetConnect();
    const on = (path, method = 'GET') => agent.get(url).intercept({ path, method });
    on('/old')
      .reply(302, '', { headers: { Location: '/flaky' } })
      .times(2);
    on('/flaky').reply(503, '');
    on('/flaky').reply(200, { id: 7 });
    for (const size of [1, 2 ** 21, 2]) on('/item', 'PUT').reply(200, String(size));
    setGlobalDispatcher(agent);
    return () => setGlobalDispatcher(before);
  },
  async msw(url) {
    const { http } = await import('msw');
    const server = (await import('msw/node')).setupServer(
      http.get(`${url}/old`, () => Response.redirect(`${url}/flaky`)),
      http.get(`${url}/flaky`, () => new Response(null, { status: 503 }), { once: true }),
      http.get(`${url}/flaky`, () => Response.json({ id: 7 })),
      http.put(`${url}/item`, async ({ request }) => Response.json((await request.text()).length)),
      http.all('*', () => Response.error()),
    );
    server.listen();
    return () => server.close();
  },
  async nock(url) {
    const { default: nock } = await import('nock');
    nock(url).get('/old').twice().reply(302, '', { Location: '/flaky' });
    nock(url).get('/flaky').reply(503).get('/flaky').reply(200, { id: 7 });
    nock(url)
      .persist()
      .put('/item')
      .reply(200, (_, body) => String(body.length));
    return () => nock.restore();
  },
};

for (const [name, mock] of Object.entries(MOCKS)) {
  test(`${name} answers every request of a client that was made before it`, async (t) => {
    let reached = 0;
    const baseUrl = await served(t, async () => HttpResponse.json(++reached));
    const client = createClient({ baseUrl, transport: fetchTransport(), retry: { baseDelay: 0 } });
    t.after(await mock(baseUrl));
    const response = await client.get('old');
    assert.deepEqual([await response.json(), response.url], [{ id: 7 }, `${baseUrl}/flaky`]);
    for (const [body, size] of [
      ['a', 1],
      ['a'.repeat(2 ** 21), 2 ** 21],
      [Readable.from(['a', 'b']), 2],
    ]) {
      assert.equal(await (await client.put('item', { body })).json(), size);
    }
    await assert.rejects(client.get('unknown'), { name: 'NetworkError' });
    assert.equal(reached, 0);
  });
}
