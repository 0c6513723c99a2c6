import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { main } from '../../../packages/cli/src/index.js';
import { sourcesOf } from '../../build-config/manifests.js';
import { listApi } from './api-listing.js';
import { readPackages } from './packages.js';

/** The left column of a help page, with the choices of each flag. */
async function termsOf(...command) {
  const printed = [];
  const write = vi.spyOn(process.stdout, 'write').mockImplementation((text) => printed.push(text) > 0);
  await main([...command, '--help']).finally(() => write.mockRestore());
  const help = printed.join('');
  const rows = help.replace(/\n {6,}(?=[^-\s])/g, ' ').matchAll(/^ {2}(\S.*?) {2,}(.*)/gm);
  const terms = [...rows].map(([, term, text]) => `${term} ${/choices: ("[^"]*"(?:, )?)+/.exec(text)?.[0] ?? ''}`);
  return { usage: /^Usage: (.*)/.exec(help)[1], terms: terms.map((term) => term.replace(/,? $/, '')).sort() };
}

async function commandSections(folder) {
  const names = (await termsOf()).terms.map((term) => term.split(' ')[0]).filter((name) => !/^-|^help$/.test(name));
  const sections = [];
  for (const command of [[], ...names.map((name) => [name])]) {
    const { usage, terms } = await termsOf(...command);
    sections.push(`# ${usage}\n\n${terms.filter((term) => term.startsWith('-')).join('\n')}\n`);
  }
  return [...sections, `# The config file, as it is read\n${await listApi(join(folder, 'src/config/schema.ts'))}`];
}

test.each(readPackages())('the API of $id is as listed (`pnpm listings` writes the listings anew)', async (subject) => {
  const { id, folder, manifest } = subject;
  const sections = [];
  for (const [subpath, source] of sourcesOf(folder)) {
    sections.push(`# ${posix.join(manifest.name, subpath)}\n${await listApi(source)}`);
  }
  if (id === 'cli') sections.push(...(await commandSections(folder)));
  await expect(sections.join('\n')).toMatchFileSnapshot(join(folder, 'api.txt'));
});

test('a listing has signatures and what they reach, and no comments, bodies or unused types', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'sabrewing-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'index.ts'), "export { open, type Door } from './door.js';");
  writeFileSync(
    join(folder, 'door.ts'),
    `interface Key { teeth: number }
     export interface Unused { a: 1 }
     export class Door { #shut = true; width = 1; *[Symbol.iterator](): Iterator<1> {} }
     /** Opens. */
     export function open(key?: Key): Door { return new Door(); }`,
  );
  expect((await listApi(join(folder, 'index.ts'))).replace(/\s+/g, ' ').trim()).toBe(
    '// Exported as a type only class Door { width: number; [Symbol.iterator](): Iterator<1>; } ' +
      '// Reached, not exported interface Key { teeth: number; } export function open(key?: Key): Door;',
  );
});
