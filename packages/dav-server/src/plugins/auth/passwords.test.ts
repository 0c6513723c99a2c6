import { compare } from 'bcryptjs';
import { expect, test, vi } from 'vitest';
import { createPasswordVerifier, hashPassword, parseHtpasswd } from '../../index.js';

vi.mock('bcryptjs', { spy: true });

const PASSWORD = 'a longer pass phrase, é, over 32 bytes';
// Written by Apache's htpasswd.
const FILE = [
  '# users',
  'bcrypt:$2y$05$tmmHCj9Aun7A.Djh96IPQO9JJCqzSI5D97aUtu8wE3/65bzsLfV0a',
  '',
  ' apr1:$apr1$PsfM0Ot3$3Zk5Vbb0euHQUYZM8MxHA0 ',
  'sha:{SHA}4O9r2vNFZ3a488OHMYpYcDQ7b5s=:a comment',
].join('\r\n');

test.each(['bcrypt', 'apr1', 'sha', 'plain'])('a %s password', async (name) => {
  const verify = createPasswordVerifier([...parseHtpasswd(FILE), { name: 'plain', password: PASSWORD }]);
  expect([
    await verify(name, 'wrong'),
    await verify(name, PASSWORD),
    await verify(name, ''),
    await verify('nobody', PASSWORD),
  ]).toEqual([false, true, false, false]);
});

test('a right password is hashed once, and every refusal costs the same hash', async () => {
  const verify = createPasswordVerifier(parseHtpasswd(FILE));
  vi.mocked(compare).mockClear();
  await Promise.all([verify('bcrypt', PASSWORD), verify('bcrypt', PASSWORD)]);
  await verify('bcrypt', PASSWORD);
  expect(compare).toHaveBeenCalledTimes(1);
  for (const name of ['bcrypt', 'sha', 'nobody']) await verify(name, 'wrong');
  expect(compare).toHaveBeenCalledTimes(4);
});

test('our own hash verifies, and a password that bcrypt would cut is refused', async () => {
  expect(await createPasswordVerifier([{ name: 'a', hash: await hashPassword('é') }])('a', 'é')).toBe(true);
  await expect(hashPassword('é'.repeat(37))).rejects.toThrow('72 bytes');
});

test.each([
  ['s3cret', 'line 6: expected NAME:HASH'],
  ['a:s3cret', 'line 6: the password is not a bcrypt, apr1 or SHA hash'],
  [FILE, 'line 7: this user is listed twice'],
])('bad line %# is named and not quoted', (line, message) => {
  expect(() => parseHtpasswd(`${FILE}\n${line}`)).toThrow(expect.objectContaining({ message }));
});
