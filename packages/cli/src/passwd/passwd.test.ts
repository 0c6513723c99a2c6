import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { workFolder } from '../command.test-support.js';
import { askSecret } from '../prompt.js';
import { passwd } from './passwd.js';

vi.mock('../prompt.js');

const SHA = '{SHA}W6ph5Mm5Pz8GgiULbPgzG37mj9g=';

/** A password file that someone else rewrites while the prompt waits. */
function changingTo(text) {
  const file = join(workFolder({ users: `bob:${SHA}\n` }), 'users');
  vi.mocked(askSecret).mockImplementation(async () => {
    writeFileSync(file, text);
    return 'pw';
  });
  const printing = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  onTestFinished(() => printing.mockRestore());
  return file;
}

test('a change that is made while the prompt waits is kept', async () => {
  const file = changingTo(`eve:${SHA}\n`);
  await passwd(file, 'ada', {});
  expect(readFileSync(file, 'utf8').match(/^\w+/gm)).toEqual(['eve', 'ada']);
});

test('a file that changes its format meanwhile is left alone', async () => {
  const digest = `eve:Files:${'0'.repeat(32)}\n`;
  const file = changingTo(digest);
  await expect(passwd(file, 'ada', {})).rejects.toThrow('has become an htdigest file');
  expect(readFileSync(file, 'utf8')).toBe(digest);
});
