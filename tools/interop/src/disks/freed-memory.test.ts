import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { run, scratchFolder } from '../programs.js';

// With this setting, glibc gives freed memory back to the system at once, as Windows and macOS sometimes do.
const env = { MALLOC_MMAP_THRESHOLD_: '0' };

test.each([
  ['closed', 'await open().close()'],
  ['left open', 'open()'],
  ['dropped', 'open(); for (const _ of [1, 2]) { gc(); await new Promise(setImmediate); }'],
  ['refused a second time', 'open(); try { open(); process.exit(2); } catch {}'],
])('a folder backend that is %s uses no freed memory', async (_, steps) => {
  const { path, remove } = scratchFolder();
  onTestFinished(remove);
  const program = `import { folderBackend } from 'sabrewing/dav-server';
    const open = () => folderBackend(process.argv[1]); ${steps}`;
  const cwd = fileURLToPath(new URL('.', import.meta.url));
  const args = ['--expose-gc', '--input-type=module', '-e', program, path];
  expect(await run(process.execPath, args, { env, cwd })).toMatchObject({ code: 0, stderr: '' });
});
