import { expect, test } from 'vitest';
import { workFolder } from '../command.test-support.js';
import { listingOnly, run, share } from '../remote/server.test-support.js';

test('lists a folder as a table, and a tree or a file as JSON', async () => {
  const { url } = await share({ 'd/b.txt': 'hello world', 'd/a/x': 'x', 'd/a-b': '' });
  const table = await run(workFolder(), ['ls', `${url}/d`], { env: { TZ: 'UTC' } });
  expect(table.stdout).toMatch(
    /^ - {2}\d{4}-.{11} {2}a\/\n 0 {2}2020-02-03 04:05 {2}a-b\n11 {2}2020-02-03 04:05 {2}b.txt\n$/,
  );
  const tree = JSON.parse((await run(workFolder(), ['ls', '-r', '--json', `${url}/d/`])).stdout);
  expect(tree.map(({ path }) => path)).toEqual(['a', 'a/x', 'a-b', 'b.txt']);
  expect(tree[0]).toMatchObject({ isCollection: true, size: null });
  expect(JSON.parse((await run(workFolder(), ['ls', '--json', `${url}/d/b.txt`])).stdout)).toMatchObject([
    { name: 'b.txt', url: `${url}/d/b.txt`, size: 11, modified: '2020-02-03T04:05:06.000Z' },
  ]);
});

test('prints names safely, and tells when it had to leave one out', async () => {
  const url = await listingOnly(['a%1B%5B2J%0A%C2%9B%E2%80%AE', '..%2Fx']);
  const [table, json] = await Promise.all([[], ['--json']].map((flags) => run(workFolder(), ['ls', ...flags, url])));
  expect(table).toMatchObject({ code: 1, stderr: expect.stringMatching(/\.\.%2Fx.*\n.*incomplete/) });
  for (const { stdout } of [table, json]) expect(stdout).toMatch(/^[\n -~]+$/);
  expect(JSON.parse(json.stdout)[0].name).toBe('a\x1b[2J\n\x9b\u202e');
});

test.each([
  [['ls', 'URL/none'], 1, /^sabrewing: \/none: .*404/],
  [['ls', 'URL/a#b'], 2, /%23/],
  [['ls', '--user', 'ada', 'URL'], 1, /SABREWING_PASSWORD/],
  [['ls', 'ftp://ada:s3cret@host'], 2, /must start with http/],
  [['get', '--parallel', '0', 'URL'], 2, /1 to 64/],
  [['put', 'URL'], 2, /what to upload/],
  [['put', 'none', 'URL'], 1, /Cannot read none: it does not exist/],
  [['request', 'GET', 'URL', '-H', 's3cret'], 2, /Name: value/],
  [['request', 'GET', 'URL', '--auth', 'oauth1'], 2, /consumer-key/],
  [['request', 'PUT', 'URL', '-d', '@none'], 1, /Cannot read none/],
])('%j fails in one line', async (args, code, message) => {
  const { url } = await share();
  const result = await run(
    workFolder(),
    args.map((arg) => arg.replace('URL', url)),
  );
  expect(result).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(message) });
  expect(result.stderr).toMatch(/^[^\n]+\n$/);
  expect(result.stderr).not.toContain('s3cret');
});
