import { createHmac } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createNtlmHandshake } from './index.js';

// MS-NLMP §4.2.4
const TARGET_INFO = '02000c0044006f006d00610069006e0001000c0053006500720076006500720000000000';
const CHALLENGE = `4e544c4d53535000020000000c000c003800000033828ae20123456789abcdef00000000000000002400240044000000060070170000000f530065007200760065007200${TARGET_INFO}`;
const RESPONSE_KEY = '0c868a403bfd7a93a3001ef22ef02e3f';
const login = {
  username: 'User',
  password: 'Password',
  domain: 'Domain',
  workstation: 'COMPUTER',
  clientChallenge: () => Buffer.alloc(8, 0xaa),
  now: () => Date.UTC(1601, 0),
};

const hex = (text) => Buffer.from(text, 'hex');
const tokenOf = (header) => Buffer.from(header.split(' ')[1], 'base64');

function answer(challenge, changes = {}) {
  const handshake = createNtlmHandshake({ ...login, ...changes });
  const message = tokenOf(handshake.authenticate(`Basic realm="r", Negotiate, NTLM ${challenge.toString('base64')}`));
  const [lm, nt, ...names] = [12, 20, 28, 36, 44].map((at) =>
    message.subarray(message.readUInt32LE(at + 4)).subarray(0, message.readUInt16LE(at)),
  );
  return {
    message,
    lm: lm.toString('hex'),
    nt: nt.toString('hex'),
    names: names.map((name) => name.toString('utf16le')),
  };
}

test.each([{}, { username: 'Domain\\User', domain: undefined }])('MS-NLMP §4.2.4 with %o', (changes) => {
  expect(answer(hex(CHALLENGE), changes)).toMatchObject({
    lm: '86c35097ac9cec102554764a57cccc19aaaaaaaaaaaaaaaa',
    nt: `68cd0ab851e51c96aabc927bebef6a1c01010000000000000000000000000000aaaaaaaaaaaaaaaa00000000${TARGET_INFO}00000000`,
    names: ['Domain', 'User', 'COMPUTER'],
  });
});

test('a server that sends its time gets that time, a MIC and no LM response', () => {
  const time = '070008000102030405060708';
  const challenge = hex(`${CHALLENGE.slice(0, -8).replace('24002400', '30003000')}${time}00000000`);
  const { message, lm, nt } = answer(challenge);
  expect([lm, nt.slice(48, 64)]).toEqual(['0'.repeat(48), '0102030405060708']);
  expect(nt).toContain(`${time}0600040002000000`);
  const sessionKey = createHmac('md5', hex(RESPONSE_KEY))
    .update(hex(nt.slice(0, 32)))
    .digest();
  const signed = [tokenOf(createNtlmHandshake(login).negotiate()), challenge, Buffer.from(message).fill(0, 72, 88)];
  expect(message.subarray(72, 88)).toEqual(createHmac('md5', sessionKey).update(Buffer.concat(signed)).digest());
});

test('the case of a name does not count, but ß is not SS', () => {
  const proof = (username) => answer(hex(CHALLENGE), { username }).nt;
  expect(proof('weiß')).toBe(proof('WEIß'));
  expect(proof('weiß')).not.toBe(proof('WEISS'));
});

test('a damaged challenge is answered or refused with a clear error', () => {
  fc.assert(
    fc.property(fc.nat(103), fc.nat(255), fc.integer({ min: 1, max: 300 }), (at, byte, length) => {
      const damaged = hex(CHALLENGE)
        .fill(byte, at, at + 1)
        .subarray(0, length);
      try {
        answer(damaged);
      } catch (error) {
        expect(error.code).toBe('INVALID_CHALLENGE');
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
  expect(() => answer(hex(CHALLENGE).subarray(0, 90))).toThrow('points past its own end');
  expect(() => createNtlmHandshake(login).authenticate('NTLM')).toThrow('no NTLM challenge');
});

test.each([{ username: 'Domain\\' }, { password: undefined }, { workstation: 'a'.repeat(2000) }])(
  'refuses bad options (%#)',
  (changes) => {
    expect(() => createNtlmHandshake({ ...login, ...changes })).toThrow(
      expect.objectContaining({ code: 'INVALID_OPTION' }),
    );
  },
);
