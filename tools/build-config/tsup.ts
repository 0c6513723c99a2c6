import { readFileSync } from 'node:fs';
import type { Options } from 'tsup';

interface Manifest {
  exports: Record<string, string | Record<string, string>>;
}

/** The build of the package in the working directory: one entry point for each subpath in its `exports`. */
export function packageBuild(overrides: Options = {}): Options {
  const manifest: Manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  const entry: Record<string, string> = {};
  for (const [subpath, target] of Object.entries(manifest.exports)) {
    const source = typeof target === 'string' ? undefined : target['@sabrewing/source'];
    if (source) entry[subpath === '.' ? 'index' : subpath.slice(2)] = source;
  }
  // Declarations take nearly all of the time, and `pnpm start` does not need them.
  const whole = process.env.SABREWING_BUILD !== 'quick';
  return { entry, format: 'esm', target: 'node20', dts: whole, clean: whole, removeNodeProtocol: false, ...overrides };
}
