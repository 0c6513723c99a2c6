import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { clusterSchemaIn } from '../config/cluster-schema.js';
import { keysFromCommand, keysFromFile } from './s3-keys.js';

function fileWith(content) {
  const folder = mkdtempSync(join(tmpdir(), 'sabrewing-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'keys'), content);
  return join(folder, 'keys');
}

const KEYS = { accessKeyId: 'id', secretAccessKey: 's3cret', sessionToken: 't/+=' };
const json = (SessionToken, Expiration) =>
  JSON.stringify({ Version: 1, AccessKeyId: 'id', SecretAccessKey: 's3cret', SessionToken, Expiration });
const PROFILES = `[default]\naws_access_key_id=other\n\n[dav] # ours\naws_access_key_id = id\nAWS_SECRET_ACCESS_KEY=s3cret\n; note\naws_session_token = t/+= \n[last]\naws_session_token=no`;
const printing = (file) => [process.execPath, '-e', 'process.stdout.write(fs.readFileSync(process.argv[1]))', file];

test.each([
  ['profiles', PROFILES],
  ['profiles from PowerShell', Buffer.from(`\ufeff${PROFILES.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['JSON', `\ufeff${json('t/+=')}`],
  ['an answer of STS', `{"Credentials": ${json('t/+=')}}`],
])('reads a file of %s', (_, content) => {
  expect(keysFromFile(fileWith(content), 'dav', vi.fn())()).toMatchObject(KEYS);
});

test.each([
  ['[other]', 'no profile [dav]'],
  ['[dav]\naws_secret_access_key = s3cret', 'aws_access_key_id is missing'],
  ['{"SecretAccessKey": s3cret', 'not JSON'],
  [json('t', 'soon'), 'Expiration'],
])('refuses %j, and quotes none of it', (content, message) => {
  const open = () => keysFromFile(fileWith(content), 'dav', vi.fn());
  expect(open).toThrow(message);
  expect(open).not.toThrow('s3cret');
});

test('follows a file at once, and keeps the last keys while it is broken or gone', () => {
  const [file, warn] = [fileWith(json('a')), vi.fn()];
  const keys = keysFromFile(file, 'default', warn);
  const after = (change) => {
    change();
    keys();
    return keys().sessionToken;
  };
  const write = (text) => () => writeFileSync(file, text);
  expect([write(json('b')), write('{'), () => rmSync(file), write(json('c'))].map(after)).toEqual(['b', 'b', 'b', 'c']);
  expect(warn).toHaveBeenCalledTimes(2);
});

test('runs a command again halfway through, waits for it only when the keys are over, and outlasts its failure', async () => {
  const [clock, warn] = [{ now: 0 }, vi.fn()];
  const file = fileWith(json('a', new Date(100_000)));
  const keys = await keysFromCommand(printing(file), warn, () => clock.now);
  const tokenAt = async (now, next) => {
    if (next) writeFileSync(file, next);
    clock.now = now;
    return (await keys()).sessionToken;
  };
  expect(await tokenAt(50_000, json('b', new Date(200_000)))).toBe('a');
  await expect.poll(() => tokenAt(50_000), { timeout: 20_000 }).toBe('b');
  expect(await tokenAt(200_000, json('c', new Date(300_000)))).toBe('c');
  expect([await tokenAt(300_000, 'broken'), await tokenAt(301_000, json('d')), await tokenAt(305_000)]).toEqual([
    'c',
    'c',
    'd',
  ]);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('not JSON')]]);
});

test.each([
  [[join(tmpdir(), 'no-such-program')], 'it does not exist'],
  [
    [process.execPath, '-e', 'console.error("log in first"); process.exit(3)', 's3cret'],
    'it ended with 3: log in first',
  ],
])('says why %j gave no keys', async (command, message) => {
  const error = await keysFromCommand(command, vi.fn()).catch((reason) => reason);
  expect(error.message).toContain(message);
  expect(error.message).not.toContain('s3cret');
});

test('the config takes one source of keys', () => {
  const parse = (keys) => {
    const s3 = { endpoint: 'https://s3.test', bucket: 'b', region: 'r', ...keys };
    const { data, error } = clusterSchemaIn(resolve('base')).safeParse({ postgres: 'postgres://a,b/d', s3 });
    return data?.s3 ?? error.issues.map(({ path }) => path.join('.')).join();
  };
  expect(parse({ credentialsFile: 'keys', profile: 'p' }).credentialsFile).toBe(resolve('base/keys'));
  expect(parse(KEYS)).toMatchObject(KEYS);
  expect(parse({ accessKeyId: 'id' })).toBe('s3.secretAccessKey');
  expect(parse({ credentialsFile: 'keys', sessionToken: 't' })).toBe('s3.sessionToken');
  expect(parse({ credentialsCommand: ['x'], profile: 'p' })).toBe('s3.profile');
});
