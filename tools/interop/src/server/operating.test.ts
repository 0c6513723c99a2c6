import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { run } from '../programs.js';
import { served, workspace } from './share.test-support.js';

const UNIT = fileURLToPath(new URL('../../../../packaging/sabrewing.service', import.meta.url));

test('promtool accepts the metrics', async () => {
  const { status, read } = await served(workspace(), ['--metrics', '--history', '--user', 'ada:pw']);
  for (const password of ['pw', 'pw', 'wrong'])
    await status('PUT', '/f', { Authorization: `Basic ${btoa(`ada:${password}`)}` }, 'abc');
  const input = await read('/.sabrewing-metrics');
  expect(input).toMatch(/method="PUT",code="204"\} 1.*login_failures_total 1.*history_bytes 3/s);
  expect(await run('promtool', ['check', 'metrics'], { input })).toMatchObject({ code: 0, stdout: '', stderr: '' });
});

test('systemd accepts the unit', async () => {
  const { code, stderr } = await run('systemd-analyze', ['verify', '--man=no', UNIT]);
  // It also complains about other units of the machine.
  expect([code, stderr.split('\n').filter((line) => line.includes('sabrewing'))]).toEqual([0, []]);
});
