import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../packages.js';

const guide = readFileSync(join(ROOT, 'docs/migrating-from-php.md'), 'utf8');

/**
 * Runs each row of a section of the guide. `trials` has a function for each, under the start of the row's first cell.
 * It must use every name that the row advises, so neither a new row nor new advice goes untried.
 */
export function rows(section, trials) {
  const text = guide.split(/^## /m).find((part) => part.startsWith(`${section}\n`));
  const table = text
    .split(/\r?\n/)
    .filter((line) => line.startsWith('| '))
    .slice(2)
    .map((line) => line.split(' | '));
  describe(section, () => {
    const used = new Set();
    for (const [first, ours] of table) {
      const theirs = first.slice('| '.length).replaceAll('`', '');
      const [start] = Object.keys(trials)
        .filter((key) => theirs.startsWith(key))
        .sort((a, b) => b.length - a.length);
      used.add(start);
      test(theirs, async () => {
        expect(trials[start], 'this row has no trial').toBeDefined();
        const names =
          ours
            .match(/`[^`]+`/g)
            ?.join(' ')
            .replace(/`[/@].*?`/g, '')
            .match(/[a-z]\w+/gi) ?? [];
        const source = String(trials[start]);
        expect(names.filter((name) => !PLACEHOLDERS.has(name) && !source.includes(name))).toEqual([]);
        await trials[start]();
        expect(expect.getState().assertionCalls).toBeGreaterThan(2);
      });
    }
    test('every trial has its row', () => expect(Object.keys(trials).filter((key) => !used.has(key))).toEqual([]));
  });
}

/** Words in the guide that stand for the reader's own values, and types, which leave no trace at run time. */
const PLACEHOLDERS = new Set(
  `all args body changes Class dataDir defaults element context fields file handler input key listener members message
  method name names old options other page path raw root template text token url value variables writer
  DavPlugin FileStore Lock LockStore StatusResult undefined`.split(/\s+/),
);

export const failure = (work) =>
  work.then(
    () => expect.fail('It should have failed'),
    (error) => error,
  );

export async function all(items) {
  const found = [];
  for await (const item of items) found.push(item);
  return found;
}
