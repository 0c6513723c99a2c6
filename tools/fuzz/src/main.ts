import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { checkGrowth } from './growth.js';
import { targets } from './targets/index.js';

function fail(problem: string): never {
  console.error(`${problem}\nUsage: pnpm fuzz [--seed NUMBER] [--factor 20] [--only properties|growth]`);
  process.exit(2);
}

function readOptions(): { seed: number; factor: number; only: string | undefined } {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({ options: { seed: text, factor: text, only: text } });
  const { seed = String(randomInt(1e9)), factor = '20', only } = values;
  if (!/^\d{1,9}$/.test(seed)) throw new Error('The seed must be a whole number of up to 9 digits');
  if (!/^[1-9]\d{0,5}$/.test(factor)) throw new Error('The factor must be a whole number from 1 to 999999');
  if (only !== undefined && only !== 'properties' && only !== 'growth') throw new Error(`There is no part "${only}"`);
  return { seed: Number(seed), factor: Number(factor), only };
}

function runProperties(seed: number, factor: number): boolean {
  const vitest = join(dirname(createRequire(import.meta.url).resolve('vitest/package.json')), 'vitest.mjs');
  const env = { ...process.env, FUZZ_SEED: String(seed), FUZZ_FACTOR: String(factor) };
  const args = [vitest, 'run', '--config', 'tools/fuzz/vitest.fuzz.ts'];
  const cwd = new URL('../../..', import.meta.url);
  return spawnSync(process.execPath, args, { cwd, env, stdio: 'inherit' }).status === 0;
}

async function runGrowth(seed: number, factor: number): Promise<boolean> {
  let passed = true;
  for (const target of targets) {
    const fault = await checkGrowth(target, seed, factor);
    console.log(fault ? `FAILED  ${target.name}: ${fault}` : `linear  ${target.name}`);
    if (fault) passed = false;
  }
  return passed;
}

const { seed, factor, only } = await Promise.resolve()
  .then(readOptions)
  .catch((error: Error) => fail(error.message));
const again = `pnpm fuzz --seed ${seed} --factor ${factor}`;
console.log(`This run is: ${again}`);
const results = [
  only === 'growth' || runProperties(seed, factor),
  only === 'properties' || (await runGrowth(seed, factor)),
];
if (results.includes(false)) {
  console.error(`Failed. To run it again: ${again}`);
  process.exitCode = 1;
}
