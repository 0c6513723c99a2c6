import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';

test("importing the package does not load Node's own fetch", () => {
  const script = "import '@sabrewing/http-messages'; console.log(process.moduleLoadList.join());";
  const options = { cwd: new URL('..', import.meta.url), encoding: 'utf8' };
  const loaded = execFileSync(process.execPath, ['--input-type=module', '-e', script], options);
  expect([loaded.includes('NativeModule http'), loaded.includes('undici')]).toEqual([true, false]);
});
