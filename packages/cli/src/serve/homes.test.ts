import { expect, test, vi } from 'vitest';
import { serving, workFolder } from '../command.test-support.js';
import { quotaLimits } from './homes.js';

test("others' files do not use up the quota of a user who sees their homes", async () => {
  const config = 'users: { ada: { password: a, home: / }, bob: b, cy: c }\nhomes: { folder: /home }\nquota: 10';
  const { status } = await serving(workFolder({ c: config }), ['--config', 'c']);
  const put = (login, path) => status('PUT', path, { login, body: '123456' });
  expect([await put('bob:b', 'f'), await put('cy:c', 'f'), await put('ada:a', 'f'), await put('bob:b', 'g')]).toEqual([
    201, 201, 201, 507,
  ]);
});

const ROOT = { path: '/', bytes: 10 };
const INBOX = { path: '/inbox', bytes: 5 };
const top = { home: '/' };

function limitsOfAda(settings, warn) {
  const limits = quotaLimits({ quota: [ROOT, INBOX], ...settings }, { warn });
  return typeof limits === 'function' ? limits({ name: 'ada' }) : limits;
}

test.each([
  [{ users: { ada: top }, htpasswd: 'users' }, [INBOX]],
  [{ users: { ada: { home: 'staff/' }, bob: { home: '/staff/bob' } } }, [INBOX]],
  [{ users: { ada: top } }, [ROOT, INBOX]],
  [{ users: { ada: top, bob: top } }, [ROOT, INBOX]],
  [{ users: { ada: { home: '/staff' }, bob: {} }, htpasswd: 'users' }, [ROOT, INBOX]],
  [{ users: { ada: top, bob: {} }, homes: { folder: '/home' }, mounts: { '/home': {} } }, [ROOT, INBOX]],
])('with %j, ada has the limits %j', (settings, limits) => {
  expect(limitsOfAda(settings)).toEqual(limits);
});

test("a quota of the user's own holds, with a warning of what it counts", () => {
  const warn = vi.fn();
  expect(limitsOfAda({ users: { ada: { ...top, quota: 99 }, bob: {} } }, warn)).toEqual([
    { path: '/', bytes: 99 },
    INBOX,
  ]);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('"ada" also counts the other homes')]]);
});
