import { expect, test, vi } from 'vitest';
import { compose, HttpRequest, HttpResponse, identityKey, requireAuth } from './index.js';

const scheme = (name) => ({
  challenges: () => [name],
  async authenticate({ headers }) {
    const [sent, secret] = headers.get('authorization')?.split(' ') ?? [];
    if (sent !== name) return { outcome: 'absent' };
    if (secret === 'right') {
      return {
        outcome: 'accepted',
        identity: { name },
        finish: (response) => response.with({ headers: { Info: name } }),
      };
    }
    const response = new HttpResponse(401, { headers: { 'WWW-Authenticate': `${name} again=1` } });
    return { outcome: 'rejected', reason: 'wrong', wrongSecret: true, response };
  },
});

function ask(authorization, options) {
  const whoAmI = async (request) => HttpResponse.json(request.attached(identityKey) ?? null);
  return compose(
    [requireAuth([scheme('A'), scheme('B')], options)],
    whoAmI,
  )(new HttpRequest('GET', '/', { headers: { authorization } }));
}

test('an accepted request carries its identity', async () => {
  const response = await ask('B right');
  expect([await response.json(), response.headers.get('info')]).toEqual([{ name: 'B' }, 'B']);
});

test('a refusal offers every scheme, even where a login is optional', async () => {
  expect((await ask(undefined)).headers.getAll('www-authenticate')).toEqual(['A', 'B']);
  const onRejected = vi.fn();
  expect((await ask('B wrong', { optional: true, onRejected })).headers.getAll('www-authenticate')).toEqual([
    'B again=1',
    'A',
  ]);
  expect(onRejected).toHaveBeenCalledOnce();
  expect(await (await ask(undefined, { optional: true })).json()).toBeNull();
});
