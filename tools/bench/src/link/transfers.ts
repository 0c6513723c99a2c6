// `put` and `get` beside `rclone copy`, against one Sabrewing server. The link sets the pace, so a copy runs once.
import assert from 'node:assert/strict';
import { mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, scratchFolder } from '../../../interop/src/programs.js';
import { SABREWING } from '../../../interop/src/sabrewing.js';
import { alternate, median, timed } from '../rounds.js';
import { sabrewing, withServers } from '../server/peers.js';
import { type Link, startLink } from './proxy.js';

const [FOLDERS, FILES, PARALLEL] = [100, 2000, '4'];

const scratch = scratchFolder();
const source = join(scratch.path, 'source');
for (let index = 0; index < FILES; index++) {
  const folder = join(source, `folder-${index % FOLDERS}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `file-${index}.txt`), `${index} `.repeat(400));
  utimesSync(join(folder, `file-${index}.txt`), 1e9, 1e9);
}

async function succeed(program: string, ...args: string[]): Promise<void> {
  const { code, stdout, stderr } = await run(program, args, { timeout: 600_000 });
  assert.equal(code, 0, stdout + stderr);
}

/** rclone keeps its eight checkers, and sends modified times only to a vendor that it knows to take them. */
function commands({ url }: Link, verb: string): Record<string, () => Promise<void>> {
  const ends = (name: string, remote: string): string[] =>
    verb === 'put' ? [source, remote] : [remote, join(scratch.path, name)];
  const flags = ['--config', '', '--webdav-url', url, '--webdav-vendor', 'owncloud', '--transfers', PARALLEL];
  return {
    Sabrewing: () =>
      succeed(process.execPath, SABREWING, verb, ...ends('Sabrewing', `${url}/Sabrewing`), '-q', '-p', PARALLEL),
    rclone: () => succeed('rclone', 'copy', ...ends('rclone', ':webdav:rclone'), ...flags),
  };
}

await withServers(
  { Sabrewing: sabrewing() },
  () => {},
  async (servers) => {
    for (const [, server] of servers) {
      const link = await startLink(server.url);
      for (const verb of ['put', 'get']) {
        for (const when of ['', ', again with nothing to do']) {
          console.log(`\n${verb} of ${FILES} files in ${FOLDERS} folders at 40 ms and 50 Mbit/s${when}`);
          const results: [string, number, Map<string, number>][] = [];
          const counted = new Map<string, Map<string, number>>();
          const contestants = Object.entries(commands(link, verb)).map(([name, command]) => {
            const measure = () => timed(command).finally(() => counted.set(name, link.takeCounts()));
            return [name, measure] as const;
          });
          const repeated = when ? await alternate(7, Object.fromEntries(contestants)) : undefined;
          for (const [name, measure] of contestants) {
            const ms = repeated ? median(repeated.get(name) ?? []) : await measure();
            results.push([name, ms, counted.get(name) ?? new Map()]);
          }
          for (const [name, ms, counts] of results) {
            const each = ([...counts.values()].reduce((sum, count) => sum + count, 0) / FILES).toFixed(2);
            const ratio = ((results.at(-1)?.[1] ?? 0) / ms).toFixed(2);
            const methods = Array.from(counts, ([method, count]) => `${count} ${method}`).join(', ');
            console.log(
              `  ${name.padEnd(10)}${(ms / 1000).toFixed(2)} s  ${ratio} x rclone  ${each} requests a file (${methods})`,
            );
          }
        }
        for (const name of ['Sabrewing', 'rclone'])
          await succeed('diff', '-r', source, join(verb === 'put' ? server.root : scratch.path, name));
      }
      link.close();
    }
  },
).finally(scratch.remove);
