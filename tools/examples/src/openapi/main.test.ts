import { readFile } from 'node:fs/promises';
import { openApiTypes } from '@sabrewing/service-client/openapi';
import { expect, test, vi } from 'vitest';

test('the OpenAPI example adds, pages and refuses', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await import('./main.js');
  const lines = log.mock.calls.map((words) => words.join(' '));
  expect(lines).toEqual(['1 Emma', '2 Ulysses', '3 Beloved', expect.stringContaining('body.title must')]);
});

test('its declarations are those of its document, but for the formatting', async () => {
  const bare = (text) => text.replace(/[\s'"]/g, '');
  const kept = await readFile(new URL('library.ts', import.meta.url), 'utf8');
  expect(bare(kept)).toBe(bare(await openApiTypes(new URL('library.yaml', import.meta.url))));
});
