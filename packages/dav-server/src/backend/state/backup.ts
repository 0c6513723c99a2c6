import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { DavSetupError } from '../../errors.js';
import { syncFile, syncFolder } from '../disk/calls.js';
import { attempt } from '../disk/errors.js';
import { openDatabase } from './sqlite.js';
import { STATE_FILE } from './state-file.js';

function copyState(source: string, copy: string): void {
  // It is filled, and so is never open to others.
  fs.writeFileSync(copy, '', { mode: 0o600, flag: 'wx' });
  const live = openDatabase(source);
  try {
    live.exec('PRAGMA busy_timeout = 5000');
    live.run('VACUUM INTO ?', copy);
    // Attached, because the driver keeps a file of its own open for a while, and Windows would not rename that.
    live.run('ATTACH ? AS copy', copy);
    // They are about this very moment. Beside files from another, undoing one would damage a file.
    live.exec('DELETE FROM copy.intents; DETACH copy');
  } finally {
    live.close();
  }
}

/**
 * Copies the state in a folder as it is at one moment, while a server in another process may be using it. `target` becomes
 * a state folder, and an earlier copy there is replaced only by a whole one. It blocks.
 */
export async function backUpState(stateDir: string, target: string): Promise<void> {
  const source = join(stateDir, STATE_FILE);
  if (!fs.existsSync(source)) throw new DavSetupError('STATE_UNREADABLE', `There is no state in ${stateDir}`);
  // A log that lies beside the copy would be taken for its own.
  if (['owner.lock', `${STATE_FILE}-wal`].some((name) => fs.existsSync(join(target, name))))
    throw new DavSetupError(
      'STATE_IN_USE',
      `${target} is the state folder of a server. Choose another place for the copy`,
    );
  const copy = join(target, `${STATE_FILE}.${randomUUID()}`);
  try {
    fs.mkdirSync(target, { recursive: true, mode: 0o700 });
    copyState(source, copy);
    await syncFile(copy);
    fs.renameSync(copy, join(target, STATE_FILE));
    await syncFolder(target);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new DavSetupError('STATE_UNREADABLE', `Cannot copy ${source} to ${target}: ${reason}`, { cause });
  } finally {
    attempt(() => fs.rmSync(copy, { force: true }));
  }
}
