import { cpSync, existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { ROOT } from '../packages.js';

export const MADE_AT = new Date('2026-01-01T00:00:00Z');

export function tempFolder() {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'sabrewing-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

/** Sets the date to that of the fixtures, so that nothing in them has expired. */
export function stopClock() {
  vi.useFakeTimers({ toFake: ['Date'], now: MADE_AT });
  onTestFinished(() => vi.useRealTimers());
}

/** A copy of a committed fixture. Under `pnpm fixtures`, `make` fills one that is missing. None is ever replaced. */
export async function fixture(name, make, tool = 'workspace-checks') {
  const kept = join(ROOT, 'tools', tool, 'fixtures', name);
  if (process.env.SABREWING_FIXTURES === 'make' && !existsSync(kept)) {
    const made = tempFolder();
    await make(made);
    cpSync(made, kept, { recursive: true });
  }
  const copy = tempFolder();
  cpSync(kept, copy, { recursive: true });
  return copy;
}
