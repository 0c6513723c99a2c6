import { createWriteStream, linkSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { expect, test } from 'vitest';
import { run } from '../programs.js';
import { served, workspace } from '../server/share.test-support.js';

test('a zip of 100,000 entries keeps the server under 200 MiB, and unzip finds it whole', async () => {
  const space = workspace();
  for (let folder = 0; folder < 10; folder++) {
    const at = (name) => space.at('share', `folder ${folder}`, name);
    mkdirSync(at(''));
    writeFileSync(at('first'), `in folder ${folder}`);
    // Much quicker to make than files.
    for (let index = 1; index < 10_000; index++) linkSync(at('first'), at(`IMG_${index} from the holidays.txt`));
  }
  const server = await served(space);
  await pipeline((await fetch(`${server.url}/?zip`)).body, createWriteStream(space.at('all.zip')));
  const [, peak] = /VmHWM:\s+(\d+) kB/.exec(readFileSync(`/proc/${server.child.pid}/status`, 'utf8'));
  expect(Number(peak) / 1024).toBeLessThan(200);
  const unzip = async (...args) => (await run('unzip', args, { cwd: space.cwd })).stdout;
  expect(await unzip('-tq', 'all.zip')).toContain('No errors');
  expect(await unzip('-Zt', 'all.zip')).toContain('100011 files, 1100000 bytes');
});
