import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Options } from 'tsup';
import { entryPointsOf } from './manifests.js';

type Plugin = NonNullable<Options['plugins']>[number];

export const OUTPUT: Options = { format: 'esm', target: 'node20', removeNodeProtocol: false };

/** Writes the declarations of the entry points into `dist`. */
export function declarations(entries: Record<string, string>, inlined?: ReadonlyMap<string, string>): Plugin {
  return {
    name: 'declarations',
    async buildEnd() {
      const { bundleDeclarations } = await import('./declarations.js');
      for (const [name, text] of await bundleDeclarations(entries, inlined)) writeFileSync(join('dist', name), text);
    },
  };
}

/** The build of the package in the working directory: one entry point for each subpath in its `exports`. */
export function packageBuild(overrides: Options = {}): Options {
  const entry = entryPointsOf('.');
  // Declarations take most of the time, and `pnpm start` does not need them.
  const whole = process.env.SABREWING_BUILD !== 'quick';
  return { ...OUTPUT, entry, clean: whole, plugins: whole ? [declarations(entry)] : [], ...overrides };
}
