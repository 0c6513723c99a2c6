// What an application does with the client, for each way of loading it. It touches every module that loads on first use.
const { once } = require('node:events');
const { createServer } = require('node:http');
const { gzipSync } = require('node:zlib');

async function answer(request, response) {
  const body = Buffer.concat(await request.toArray());
  if (request.url === '/login') return response.writeHead(302, { Location: '/me', 'Set-Cookie': 's=1' }).end();
  if (request.url === '/junk') return request.socket.end('junk\r\n\r\n');
  const seen = JSON.stringify([request.url, request.headers.cookie, body.length]);
  response.writeHead(200, { 'Content-Encoding': 'gzip' }).end(gzipSync(seen));
}

exports.EXPECTED = [
  ['/me', 's=1', 0],
  ['/a?since=1970-01-01T00%3A00%3A00.000Z', 's=1', 2],
  ['/b', 's=1', 2 ** 21],
  ['/c', 's=1', 1],
  'MALFORMED_RESPONSE',
];

exports.tour = async ({ createClient }) => {
  const server = createServer(answer).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const client = createClient({ baseUrl: `http://127.0.0.1:${server.address().port}`, cookies: true, cache: true });
  const calls = [
    () => client.post('login', { json: {} }),
    () => client.put('a', { query: { since: new Date(0) }, body: Uint8Array.of(1, 2) }),
    () => client.put('b', { body: Buffer.alloc(2 ** 21) }),
    () => client.fetch('c', { method: 'POST', body: 'c' }),
    () => client.get('junk'),
  ];
  const results = [];
  for (const call of calls)
    results.push(
      await call().then(
        (response) => response.json(),
        (error) => error.code ?? error.stack,
      ),
    );
  await client.close();
  server.close();
  return results;
};
