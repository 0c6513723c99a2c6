import { fileURLToPath } from 'node:url';
import { memoryBackend } from '@sabrewing/dav-server';
import { backendContract } from '@sabrewing/dav-server/testing';
import { describe, expect, test } from 'vitest';
import { runLitmus } from '../litmus.js';
import { run } from '../programs.js';
import { diskOf } from './disk.test-support.js';
import { RECIPES } from './disks.js';

const CONTRACT = fileURLToPath(new URL('contract.mjs', import.meta.url));

describe.each(Object.keys(RECIPES).slice(1))('on %s', (kind) => {
  test('the folder backend keeps the contract', async () => {
    const [program, ...args] = (await diskOf(kind)).through;
    const { stdout, stderr } = await run(program, [...args, process.execPath, CONTRACT, 'disk']);
    expect(stderr).toBe('');
    const { passed, failed } = JSON.parse(stdout);
    // Only a file's owner may set its times, and `serve` says so.
    expect(failed).toEqual(RECIPES[kind].as ? [expect.stringMatching(/^sets times.*EPERM/s)] : []);
    expect(passed + failed.length).toBe(backendContract(memoryBackend, { seeds: [1, 2] }).length);
  });

  test('litmus passes with no warning', async () => {
    const { url } = await (await diskOf(kind)).serve();
    expect(await runLitmus(`${url}/`)).toEqual({ ran: 104, passed: 104, problems: [] });
  });
});
