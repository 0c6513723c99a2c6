import { createMock } from '@sabrewing/client/testing';
import { compose, HttpResponse, requireAuth } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';
import { createOAuth1Provider } from '@sabrewing/oauth1';
import { expect, onTestFinished, test } from 'vitest';
import { runExample } from '../run.test-support.js';
import { createNotesApi } from './api.js';

const note = { id: '1', text: 'Tea & cake' };

function setUp(...replies) {
  const mock = createMock(replies);
  const options = { baseUrl: 'https://api.example.org/v1', transport: mock.handle };
  return { mock, api: createNotesApi({ consumerKey: 'key', consumerSecret: 'secret' }, options) };
}

test('an id is encoded, and a missing note is undefined', async () => {
  const { mock, api } = setUp({ status: 404 });
  expect(await api.get('a/b')).toBeUndefined();
  expect(mock.requests[0].url).toBe('https://api.example.org/v1/notes/a%2Fb');
});

test('a retry has a nonce of its own', async () => {
  const { mock, api } = setUp({ status: 503, headers: { 'Retry-After': '0' } }, { json: note });
  expect(await api.get('1')).toEqual(note);
  const nonces = mock.requests.map(({ headers }) => /oauth_nonce="(.+?)"/.exec(headers.get('authorization'))[1]);
  expect(new Set(nonces).size).toBe(2);
});

test('a note is sent once', async () => {
  const { mock, api } = setUp({ status: 503 }, { json: note });
  await expect(api.add(note.text)).rejects.toMatchObject({ status: 503 });
  expect([(await mock.requests[0].form()).get('text'), mock.pending]).toEqual([note.text, 1]);
});

test('all pages are read', async () => {
  const { api } = setUp(
    { json: [note], headers: { Link: '<notes?page=2>; rel="next"' } },
    { json: [{ id: '2', text: '' }] },
  );
  const ids = [];
  for await (const { id } of api.all()) ids.push(id);
  expect(ids).toEqual(['1', '2']);
});

test('a real provider accepts the program', async () => {
  const notes = [];
  const provider = createOAuth1Provider({ lookUpConsumer: () => ({ secret: 'secret' }), allowTwoLegged: true });
  const server = await serve(
    compose([requireAuth([provider])], async (request) => {
      if (request.method === 'GET') return HttpResponse.json(notes);
      notes.push({ id: '1', text: (await request.form()).get('text') });
      return HttpResponse.json(notes[0]);
    }),
  );
  onTestFinished(() => server.close({ grace: 0 }));
  const env = { CONSUMER_KEY: 'key', CONSUMER_SECRET: 'secret' };
  expect((await runExample('notes/main.ts', [server.url, note.text], env)).stdout).toBe('1 Tea & cake\n');
});
