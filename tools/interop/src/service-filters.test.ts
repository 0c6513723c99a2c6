import { loadService } from 'sabrewing/service-client';
import { expect, test } from 'vitest';
import { run } from './programs.js';

const TEXTS = ['', ' MiXed éÉ wörds\t\n', "a~b+c/d%20'*😀", '\u00a0x\0', '12.7e1 apples', '0', 42, true];
const OF_TEXT =
  `strtolower strtoupper lcfirst ucfirst ucwords trim ltrim rtrim strval intval floatval boolval json_encode
  base64_encode rawurlencode rawurldecode urlencode urldecode md5 sha1`.split(/\s+/);
const CALLS = [
  ...OF_TEXT.flatMap((name) => TEXTS.map((value) => [name, value])),
  ...['json_encode', 'count', 'array_values', 'implode', 'boolval'].map((name) => [name, { a: 'x/y', b: 2 }]),
  ['trim', '/abc-x/', '/a..c'],
  ['implode', ',', ['a', 1, true]],
  ['explode', ',', 'a,,b'],
  ['json_decode', '{"a":[1]}', true],
  ['base64_decode', 'w6k='],
];

test('the built-in filters give what PHP gives', async () => {
  const script = `echo json_encode(array_map(fn($call) => $call[0](...array_slice($call, 1)),
    json_decode(stream_get_contents(STDIN), true)));`;
  const theirs = JSON.parse((await run('php', ['-r', script], { input: JSON.stringify(CALLS) })).stdout);
  const parameters = CALLS.map(([method, ...args]) => ({ location: 'json', default: 1, filters: [{ method, args }] }));
  const operations = { all: { httpMethod: 'POST', parameters: { ...parameters } } };
  const service = await loadService({ baseUrl: 'http://127.0.0.1/', operations });
  const ours = await service.createClient().all.request().json();
  expect(CALLS.map((call, index) => [call, ours[index]])).toEqual(CALLS.map((call, index) => [call, theirs[index]]));
});
