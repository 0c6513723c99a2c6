import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from '../programs.js';

export const ROOT: string = fileURLToPath(new URL('../../../..', import.meta.url));

export interface Manifest {
  name: string;
  version: string;
  exports: Record<string, unknown>;
  dependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
}

/** Each package's manifest, by the name of its folder. */
export function manifestsIn(root: string): Map<string, Manifest> {
  const read = (id: string): Manifest => JSON.parse(readFileSync(join(root, 'packages', id, 'package.json'), 'utf8'));
  return new Map(readdirSync(join(root, 'packages')).map((id) => [id, read(id)]));
}

/** What users can import from a package. */
export function specifiersOf({ name, exports }: Manifest): string[] {
  return Object.keys(exports).flatMap((subpath) => (subpath === './package.json' ? [] : [name + subpath.slice(1)]));
}

/** Runs a program in a folder and gives its output. A failure throws. */
export async function must(cwd: string, program: string, ...args: string[]): Promise<string> {
  // pnpm sets NODE_PATH for the tools that it runs, and `require` would find the whole workspace through it.
  const { code, stdout, stderr } = await run(program, args, { cwd, env: { NODE_PATH: '' }, timeout: 400_000 });
  if (code !== 0) throw new Error(`${program} ${args.join(' ')} ended with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

/** A user's project with nothing in it yet. */
export function newProject(folder: string): string {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "name": "user", "private": true }');
  return folder;
}

/** Makes a git repository of the working tree as it is now, with what is not yet committed. */
export async function snapshot(folder: string): Promise<string> {
  const files = await must(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0')) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  }
  await must(folder, 'git', 'init', '--initial-branch=main');
  await must(folder, 'git', 'add', '--all');
  const settings = ['user.name=test', 'user.email=test@example.org', 'commit.gpgsign=false'];
  await must(folder, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '--message=Snapshot');
  return folder;
}
