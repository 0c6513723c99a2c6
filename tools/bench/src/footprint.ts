import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { alternate, median } from './rounds.js';

const BENCH = fileURLToPath(new URL('..', import.meta.url));
const PACKAGES = join(BENCH, '..', '..', 'packages');

function bytesAt(path: string): number {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  return readdirSync(path).reduce((sum, name) => sum + (name === 'node_modules' ? 0 : bytesAt(join(path, name))), 0);
}

function findPackage(name: string, from: string): string | undefined {
  const candidate = join(from, 'node_modules', name);
  if (existsSync(candidate)) return realpathSync(candidate);
  return dirname(from) === from ? undefined : findPackage(name, dirname(from));
}

/** The package and all that it depends on, as installed for this platform. */
function installed(folder: string, sizes = new Map<string, number>()): Map<string, number> {
  if (sizes.has(folder)) return sizes;
  const { files, dependencies, optionalDependencies } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const shipped: string[] = folder.startsWith(PACKAGES) ? [...files, 'package.json', 'README.md'] : [''];
  sizes.set(
    folder,
    shipped.reduce((sum, name) => sum + bytesAt(join(folder, name)), 0),
  );
  for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
    const found = findPackage(name, folder);
    if (found) installed(found, sizes);
  }
  return sizes;
}

const subjects = [
  ...readdirSync(PACKAGES).map((id) => ({
    name: id === 'sabrewing' ? id : `@sabrewing/${id}`,
    folder: join(PACKAGES, id),
  })),
  ...['got', 'axios', 'ky', 'undici', 'webdav'].map((name) => ({ name, folder: findPackage(name, BENCH) ?? '' })),
];

function importTime(name: string, folder: string): number {
  const script = `const start = performance.now(); await import('${name}'); console.log(String(performance.now() - start));`;
  return Number(
    execFileSync(process.execPath, ['--input-type=module', '-e', script], {
      cwd: folder.startsWith(PACKAGES) ? folder : BENCH,
    }),
  );
}

const times = await alternate(
  7,
  Object.fromEntries(subjects.map(({ name, folder }) => [name, () => importTime(name, folder)])),
);
console.log('\nImport time in a new process, and installed size with dependencies');
for (const { name, folder } of subjects) {
  const sizes = [...installed(folder).values()];
  const megabytes = (sizes.reduce((sum, size) => sum + size, 0) / 1e6).toFixed(2);
  console.log(
    `  ${name.padEnd(28)}${median(times.get(name) ?? [])
      .toFixed(0)
      .padStart(5)} ms ${megabytes.padStart(7)} MB in ${sizes.length} packages`,
  );
}
