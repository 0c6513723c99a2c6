import { expect } from 'vitest';
import { anyUser, share } from '../../harness.test-support.js';
import { links } from '../../index.js';

export const JSON_TYPE = { 'Content-Type': 'application/json' };

/** A share with logins and links. `link` makes one and gives its path, and the client itself has no login. */
export function linkedShare({ plugins = [], options = {}, ...rest } = {}) {
  const server = share({ plugins: [anyUser(), links(options), ...plugins], ...rest });
  const ask = (path, wishes = {}, user = 'ada') =>
    server.as(user).send('POST', `${path}?link`, JSON_TYPE, JSON.stringify(wishes));
  return {
    ...server,
    ada: server.as('ada'),
    bob: server.as('bob'),
    ask,
    async link(...request) {
      const response = await ask(...request);
      expect(response.status, await response.text()).toBe(201);
      return new URL((await response.json()).url).pathname;
    },
    listed: async (path = '/', user = 'ada') =>
      (await (await server.as(user).send('GET', `${path}?links`)).json()).links,
    revoke: (id, user = 'ada') => server.as(user).status('POST', '/?revoke', JSON_TYPE, JSON.stringify({ id })),
  };
}
