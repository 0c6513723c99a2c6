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
  return { entry, format: 'esm', target: 'node20', dts: true, clean: true, removeNodeProtocol: false, ...overrides };
}
