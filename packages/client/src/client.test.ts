import { HttpResponse } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';
import { expect, onTestFinished, test } from 'vitest';
import { createClient } from './index.js';

const handler = async (request) =>
  request.path === 'login'
    ? new HttpResponse(302, { headers: { Location: '/me', 'Set-Cookie': 'session=1' } })
    : HttpResponse.json([request.headers.get('authorization'), request.headers.get('cookie')]);

test.each(['socket', 'handler'])('signs, follows and keeps cookies over a %s', async (kind) => {
  const server = await serve(handler, { port: 0 });
  onTestFinished(() => server.close());
  const transport = kind === 'handler' ? handler : undefined;
  const client = createClient({ baseUrl: server.url, transport, cookies: true, auth: { token: 't' } });
  const response = await client.post('login', { form: { a: 1 } });
  expect(await response.json()).toEqual(['Bearer t', 'session=1']);
  expect(response.url).toBe(`${server.url}/me`);
  await client.close();
});
