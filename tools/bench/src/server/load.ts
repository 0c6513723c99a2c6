import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../../../interop/src/programs.js';
import type { Contestant } from './peers.js';

export const SMALL: string = 'x'.repeat(4096);

/** Each PUT replaces one of this many files. */
export const PUT_TARGETS = 1000;

/** Two measurements may run at once, each with a file of its own. */
let files = 0;

const REPORT = `done = function(summary, latency)
  local e = summary.errors
  print(string.format('RESULT %d %d %d %d %d', summary.requests, summary.duration, summary.bytes,
    e.connect + e.read + e.write + e.status + e.timeout, latency:percentile(99)))
end`;

const PUTS = `local requests, at = {}, 0
init = function()
  for n = 1, ${PUT_TARGETS} do requests[n] = wrk.format('PUT', '/put/file-' .. (n - 1) .. '.txt', nil, string.rep('x', ${SMALL.length})) end
end
request = function() at = at % ${PUT_TARGETS} + 1; return requests[at] end`;

/** Runs wrk, which costs far less than a client in Node would. Any error or refusal fails the benchmark. */
export async function load(
  server: Contestant,
  method: 'GET' | 'PUT',
  seconds: number,
  connections = 16,
): Promise<{ rate: number; p99: number }> {
  const script = join(server.root, '..', `load-${files++ % 2}.lua`);
  writeFileSync(script, `${REPORT}\n${method === 'PUT' ? PUTS : ''}`);
  const headers = Object.entries(server.headers ?? {}).flatMap(([name, value]) => ['-H', `${name}: ${value}`]);
  const args = [
    '-t1',
    `-c${connections}`,
    `-d${seconds}s`,
    '--timeout',
    '20s',
    '-s',
    script,
    ...headers,
    `${server.url}/small.txt`,
  ];
  const { stdout, stderr } = await run('wrk', args);
  const [requests = 0, microseconds = 0, bytes = 0, errors, p99 = 0] =
    /RESULT (.*)/.exec(stdout)?.[1]?.split(' ').map(Number) ?? [];
  assert.equal(errors, 0, stdout + stderr);
  if (method === 'GET') assert.ok(bytes >= requests * SMALL.length, 'The answers are too short');
  return { rate: (requests * 1e6) / microseconds, p99: p99 / 1000 };
}

/** Runs curl, and gives the milliseconds of the transfer and the bytes that came. */
export async function curl(server: Contestant, path: string, args: string[]): Promise<{ ms: number; size: number }> {
  const { code, stdout, stderr } = await run('curl', [
    '-sSf',
    '-w',
    '%{time_total} %{size_download}',
    ...args,
    server.url + path,
  ]);
  assert.equal(code, 0, stderr);
  const [seconds = 0, size = 0] = stdout.split(' ').map(Number);
  return { ms: seconds * 1000, size };
}

const FOUR =
  '<propfind xmlns="DAV:"><prop><resourcetype/><getcontentlength/><getlastmodified/><getetag/></prop></propfind>';
export const PROPFIND: string[] = [
  '-X',
  'PROPFIND',
  '-H',
  'Depth: 1',
  '-H',
  'Content-Type: application/xml',
  '-d',
  FOUR,
];

/** The milliseconds of a PROPFIND for four properties, whose answer must give the size of every entry. */
export async function listing(server: Contestant, path: string, entries: number, args: string[] = []): Promise<number> {
  const answer = join(server.root, '..', `answer-${files++ % 2}.xml`);
  const { ms } = await curl(server, path, [...PROPFIND, ...args, '-o', answer]);
  assert.equal(readFileSync(answer, 'latin1').match(/getcontentlength[^<>]*>5</g)?.length, entries);
  return ms;
}
