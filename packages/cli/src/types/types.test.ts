import { expect, test } from 'vitest';
import { launch, workFolder } from '../command.test-support.js';

const files = {
  'in/api.yaml': 'openapi: 3.1.0\npaths:\n  /pets: {get: {operationId: listPets}}\n  /more: {$ref: ../more.yaml}\n',
  'more.yaml': 'get: {operationId: listMore}',
  'broken.yaml': 'a: 1\na: 2',
};

test('types prints declarations, and says on standard error what it had to leave out', async () => {
  const folder = workFolder(files);
  const narrow = await launch(folder, ['types', 'in/api.yaml']).ended;
  expect(narrow).toEqual({
    code: 0,
    stdout: expect.stringContaining('listPets: {'),
    stderr: expect.stringContaining('--folder'),
  });
  const wide = await launch(folder, ['types', 'in/api.yaml', '--folder', '.']).ended;
  expect(wide).toEqual({ code: 0, stdout: expect.stringContaining('listMore: {'), stderr: '' });
});

test('a broken document is one line with its place', async () => {
  const stderr = 'sabrewing: broken.yaml, line 2, column 1: this key is there twice\n';
  expect(await launch(workFolder(files), ['types', 'broken.yaml']).ended).toEqual({ code: 1, stdout: '', stderr });
});
