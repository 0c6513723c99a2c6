import { createMock } from '@sabrewing/client/testing';
import { defineService, loadService, loadServiceBuilder, runBatch } from '@sabrewing/service-client';
import { expect } from 'vitest';
import { written } from '../../../../packages/service-client/src/calls.test-support.js';
import { all, failure, rows } from './rows.test-support.js';

const GetUser = { uri: 'users/{id}', parameters: { id: { type: 'integer', location: 'uri', required: true } } };
const described = (more) => ({ baseUrl: 'https://a.test', operations: { GetUser: { ...GetUser, ...more } } });
const clientOf = (replies, more, options) =>
  defineService(described(more)).createClient({ transport: createMock(replies).handle, ...options });

rows('Service descriptions', {
  async ServiceDescription() {
    for (const service of [await loadService(written({ 'a.json': described() })), defineService(described())]) {
      expect(service.createClient().GetUser.request({ id: 1 }).url).toBe('https://a.test/users/1');
    }
  },
  '$client->setDescription': () => {
    const service = defineService(described());
    expect(service.createClient({ baseUrl: 'https://b.test' }).GetUser.request({ id: 1 }).url).toBe(
      'https://b.test/users/1',
    );
  },
  '$client->getUser': async () => {
    const api = clientOf([{ json: 'a' }, { json: 'b' }]);
    expect([await api.GetUser({ id: 1 }), await api.GetUser.command({ id: 2 }).run()]).toEqual(['a', 'b']);
  },
  async $command() {
    const api = clientOf([{ json: 'a' }]);
    expect(api.GetUser.request({ id: 1 }).method).toBe('GET');
    expect(await api.GetUser.withResponse({ id: 1 })).toMatchObject({ result: 'a', response: { status: 200 } });
  },
  '$client->execute': async () => {
    const { command } = clientOf([{ json: 'a' }, { status: 404 }]).GetUser;
    expect(await runBatch([command({ id: 1 }), command({ id: 2 })])).toMatchObject([{ result: 'a' }, { ok: false }]);
  },
  async Resource() {
    const replies = [{ json: { list: [1], next: '?p=2' } }, { json: { list: [2] } }];
    const { GetUser: method } = clientOf([...replies, ...replies], { pagination: { items: 'list', nextUrl: 'next' } });
    expect([await all(method.items({ id: 1 })), (await all(method.pages({ id: 1 }))).length]).toEqual([[1, 2], 2]);
  },
  'command.params': () =>
    expect(
      defineService(described())
        .createClient({ defaults: { id: 7 } })
        .GetUser.request().url,
    ).toContain('/7'),
  async errorResponses() {
    const api = clientOf([{ status: 404 }], { errorResponses: [{ code: 404, name: 'Gone' }] });
    const error = await failure(api.GetUser({ id: 1 }));
    expect([error.errorName, api.GetUser.isError(error, 'Gone')]).toEqual(['Gone', true]);
  },
  ValidationException: async () =>
    expect(await failure(clientOf([]).GetUser())).toMatchObject({
      code: 'INVALID_ARGUMENTS',
      problems: [{ path: 'id' }],
    }),
  async filters() {
    const parameters = { id: { location: 'uri', filters: ['strtoupper', 'App::twice'] } };
    const options = { filters: { 'App::twice': (text) => text + text }, responseClasses: { User: ({ url }) => url } };
    const service = await loadService(described({ parameters, responseClass: 'User' }), options);
    expect(await service.createClient({ transport: createMock([{}]).handle }).GetUser({ id: 'a' })).toContain('/AA');
  },
  'A request or response visitor': async () => {
    const locations = {
      'aws.query': { request: ([{ wireName, value }]) => ({ query: { [`${wireName}.1`]: value } }) },
    };
    const service = await loadService(described({ uri: '/', parameters: { Id: { location: 'aws.query' } } }), {
      locations,
    });
    expect(service.createClient().GetUser.request({ Id: 'a' }).target).toBe('/?Id.1=a');
  },
  async ServiceBuilder() {
    const file = written({ 'a.json': { services: { users: { class: 'Users' } } } });
    const builder = await loadServiceBuilder(file, {
      params: { id: 7 },
      classes: { Users: defineService(described()) },
    });
    expect(builder.get('users').GetUser.request().url).toBe('https://a.test/users/7');
  },
});
