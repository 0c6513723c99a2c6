import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT: string = fileURLToPath(new URL('../../..', import.meta.url));

/** The parts of a package.json that the checks look at. */
export interface Manifest {
  name: string;
  exports: Record<string, string | Record<string, string>>;
  imports?: Record<string, unknown>;
  dependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  peerDependenciesMeta?: Record<string, { optional?: boolean }>;
}

export interface Package {
  /** The name of its folder. */
  id: string;
  folder: string;
  manifest: Manifest;
  /** The text of each source file that is no test, by its path in the package. */
  sources: Map<string, string>;
}

export function readPackages(): Package[] {
  return readdirSync(join(ROOT, 'packages'), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name: id }) => {
      const folder = join(ROOT, 'packages', id);
      const files = readdirSync(join(folder, 'src'), { recursive: true, encoding: 'utf8' })
        .filter((name) => name.endsWith('.ts') && !/(?:\.test(?:-d)?|test-support)\.ts$/.test(name))
        .map((name) => `src/${name.replaceAll('\\', '/')}`);
      const read = (name: string): string => readFileSync(join(folder, name), 'utf8');
      return {
        id,
        folder,
        manifest: JSON.parse(read('package.json')),
        sources: new Map(files.map((name) => [name, read(name)])),
      };
    });
}
