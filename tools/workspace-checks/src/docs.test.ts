import { describe, expect, test } from 'vitest';
import { brokenLinks, parsePage, readPages } from './pages.js';
import { sampleChecker } from './samples.js';

const pages = readPages();
const faulty = parsePage(
  'README.md',
  `# A \`title\`, too

[a](#a-title-too) [b](#none) [c](docs/none.md) ![d](none.png) [e](packages/client#install) [f](packages/client#none)
[g](https://example.org/none) \`[h](none)\`

\`\`\`ts
import { createClient } from 'sabrewing/client';
const client = createClient({ timeout: 'soon' });
\`\`\`

\`\`\`ts
client.close();
\`\`\`
`,
);
const faultySamples = { ...faulty, path: 'faulty.md' };
const typeErrorsIn = sampleChecker([...pages, faultySamples]);

describe.each(pages)('$path', (page) => {
  test('has no broken link', () => expect(brokenLinks(page, pages)).toEqual([]));
  if (page.samples.length > 0) test('has samples that compile', () => expect(typeErrorsIn(page)).toEqual([]));
});

test('the checks catch broken links, wrong types and samples that are not whole', () => {
  expect(brokenLinks(faulty, pages)).toEqual(['#none', 'docs/none.md', 'none.png', 'packages/client#none']);
  expect(typeErrorsIn(faultySamples)).toEqual([
    expect.stringMatching(/^faulty.md:8: Type 'string' is not assignable/),
    expect.stringMatching(/^faulty.md:12: Cannot find name 'client'/),
  ]);
});
