import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './packages.js';
import { moduleName, releasedModule, sectionsOf, usesOf } from './released-api.js';
import { compileWithPackages } from './samples.js';

const RELEASED = join(ROOT, 'tools/workspace-checks/fixtures/api-1');
const read = (...names) => sectionsOf(readFileSync(join(...names), 'utf8'));
const listings = readdirSync(RELEASED).map((name) => ({
  released: read(RELEASED, name),
  now: read(ROOT, 'packages', name.replace('.txt', ''), 'api.txt'),
}));

/** Differences that the compiler reports, and why a released program gets along with each. */
const KNOWN = {
  'now.DavClientError)': 'It has one more code, which only a new function gives',
  'now.loadService ': 'Its hook for unknown names may hear of one more kind, which only OpenAPI has',
  'now.loadServiceBuilder ': "A factory passes on the client's options, whose debug also takes a stream",
  'now.createOAuth1Signer ': 'A signed request with no body has no such key, so that fetch takes it as it is',
  'then.XmlAttributes)': 'It is only ever given, and takes more',
  'now.defineService ': 'The compiler cannot compare two copies of its conditional types',
  'now.createXmlService ': 'The same',
  'now.createDavXmlService ': 'The same',
};

test('each released subpath, command, flag, choice and config key is still there', () => {
  for (const { released, now } of listings) {
    for (const { specifier, text } of released) {
      const current = now.find((section) => section.specifier === specifier)?.text;
      expect(current, specifier).toBeDefined();
      if (specifier.startsWith('@')) continue;
      const words =
        text.match(
          specifier.startsWith('The config') ? /^ +\w+(?=\??:)/gm : /^(?:-|export ).*?(?= choices|$)|"\w+"/gm,
        ) ?? [];
      expect(
        words.filter((word) => !current.includes(word.trim())),
        specifier,
      ).toEqual([]);
    }
  }
});

test("today's types can be used wherever the released ones were", { timeout: 180_000 }, () => {
  const sections = listings.flatMap(({ released }) => released).filter(({ specifier }) => specifier.startsWith('@'));
  const changed = {
    specifier: '@sabrewing/dav-browser',
    text: '\nexport function browser(title: string): void;\nexport function gone(): void;\n',
  };
  const files = new Map(
    sections.flatMap((section) => [
      [`${moduleName(section.specifier)}.d.mts`, releasedModule(section, sections)],
      [`uses-${moduleName(section.specifier)}.mts`, usesOf(section)],
    ]),
  );
  files.set('changed.d.mts', releasedModule(changed, []));
  files.set('uses-changed.mts', usesOf(changed).replace(moduleName(changed.specifier), 'changed'));
  const faultsIn = compileWithPackages(files, {
    skipLibCheck: false,
    verbatimModuleSyntax: false,
    noUnusedLocals: false,
  });
  const faults = [...files].flatMap(([name, text]) =>
    faultsIn(name).map(({ line, message }) => `${name}: ${text.split('\n')[line]} ${message}`),
  );
  const expected = [...Object.keys(KNOWN), 'now.browser ', 'now.gone '];
  expect(faults.map((fault) => expected.find((words) => fault.includes(words)) ?? fault).sort()).toEqual(
    expected.sort(),
  );
});
