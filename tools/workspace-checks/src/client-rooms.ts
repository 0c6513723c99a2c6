import { importGraph } from './import-circles.js';
import type { Package } from './packages.js';

const TOP = 'the top';
const FEATURE = 'a feature';

/** The client's folders, from the top down. A folder that is not named here is a feature. */
const ORDER = [TOP, 'testing', 'fetch', 'many', 'request', 'options', FEATURE, 'transport', 'core'];

const folderOf = (file: string): string => /^src\/([^/]+)\//.exec(file)?.[1] ?? TOP;
const levelOf = (folder: string): number => ORDER.indexOf(ORDER.includes(folder) ? folder : FEATURE);

/** The imports in the client that point up its list of folders, or from one feature to another. */
export function wrongWayImports(client: Pick<Package, 'manifest' | 'sources'>): string[] {
  return [...importGraph(client)].flatMap(([file, imported]) =>
    imported
      .filter((other) => folderOf(other) !== folderOf(file) && levelOf(folderOf(other)) <= levelOf(folderOf(file)))
      .map((other) => `${file} may not import ${other}`),
  );
}
