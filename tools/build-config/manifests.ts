import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';

interface Manifest {
  name: string;
  version: string;
  exports: Record<string, string | Record<string, string>>;
}

export const manifestIn = (folder: string): Manifest => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The source file of each subpath that the package exports. */
export function sourcesOf(folder: string): [subpath: string, source: string][] {
  return Object.entries(manifestIn(folder).exports).flatMap(([subpath, target]): [string, string][] => {
    const source = typeof target === 'string' ? undefined : target['@sabrewing/source'];
    return source ? [[subpath, join(folder, source)]] : [];
  });
}

/** The source files of a package, by the names that their builds have. */
export function entryPointsOf(folder: string): Record<string, string> {
  return Object.fromEntries(
    sourcesOf(folder).map(([subpath, source]) => [subpath.slice(2) || 'index', source.replaceAll('\\', '/')]),
  );
}

/** The source file behind each specifier of ours, such as `@sabrewing/client/testing`. */
export function workspaceSources(root: string): Map<string, string> {
  const folders = readdirSync(join(root, 'packages'), { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return new Map(
    folders.flatMap(({ name }) => {
      const folder = join(root, 'packages', name);
      return sourcesOf(folder).map(([subpath, source]) => [posix.join(manifestIn(folder).name, subpath), source]);
    }),
  );
}
