import fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { blockingDisk } from '../../disk/calls.js';
import { attempt } from '../../disk/errors.js';
import { MountTable } from '../../disk/mount-table.js';
import { Volumes } from '../../disk/volume.js';
import { SqliteState } from '../../state/sqlite-state.js';
import { isOwned, openStateSnapshot, STATE_FILE } from '../../state/state-file.js';
import { needsRecovery } from '../recovery/recovery.js';
import { aliases, mountsBelow, shortcomings } from './disks.js';

const LOW_ROOM = 100 * 2 ** 20;

/** What `inspectFolder` has found, a line at a time. */
export interface FolderReport {
  /** What would stop a server, or has been damaged. */
  problems: string[];
  warnings: string[];
}

/** Whether a folder can be written, or else made. */
function isWritable(location: string): boolean {
  if (!fs.existsSync(location) && dirname(location) !== location) return isWritable(dirname(location));
  return (
    attempt(() => fs.statSync(location).isDirectory() && fs.accessSync(location, fs.constants.W_OK) === undefined) ??
    false
  );
}

/** From a copy, so that a format is not migrated before its time. */
function inspectState(stateDir: string, { problems, warnings }: FolderReport): void {
  const running = isOwned(stateDir);
  try {
    const database = openStateSnapshot(stateDir);
    try {
      const [[verdict] = []] = database.rows<[string]>('PRAGMA integrity_check(1)');
      if (verdict !== 'ok') throw new Error(`${join(stateDir, STATE_FILE)} is damaged: ${verdict}`);
      if (!running && needsRecovery(new SqliteState(database, undefined, false)))
        warnings.push(`A change was cut short. The next start with ${stateDir} finishes or undoes it`);
    } finally {
      database.close();
    }
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    if (running) warnings.push(`${reason}. It is in use, so check again with its server stopped`);
    else problems.push(reason);
  }
  if (running) warnings.push(`A server is using ${stateDir}`);
}

/** `location` is real. Trying a disk out makes a few empty files in a hidden folder for a moment, and changes nothing else. */
export function inspect(
  location: string,
  options: { stateDir?: string | undefined; readOnly?: boolean | undefined; blocking?: boolean | undefined },
): FolderReport {
  const { readOnly = false, blocking = true } = options;
  const stateDir = resolve(options.stateDir ?? join(location, '.sabrewing'));
  const report: FolderReport = { problems: [], warnings: [] };
  const { problems, warnings } = report;
  if (!readOnly && !isWritable(stateDir)) {
    if (options.stateDir === undefined) warnings.push(`${location} cannot be written, so it would be served read-only`);
    else problems.push(`Cannot keep state in ${stateDir}`);
  }
  inspectState(stateDir, report);

  const stateDevice = attempt(() => fs.statSync(fs.existsSync(stateDir) ? stateDir : dirname(stateDir)).dev);
  const table = MountTable.readNow();
  const folders = [location, ...mountsBelow(location, table)];
  const volumes = new Volumes(blockingDisk, {
    benchFor: (folder) => (readOnly ? undefined : folder),
    onExamined(folder, { dev }, volume) {
      const writing = !readOnly && isWritable(folder);
      warnings.push(...shortcomings(folder, volume, { writing, blocking, holdsState: dev === stateDevice }));
      const { bavail = Number.POSITIVE_INFINITY, bsize = 1 } = attempt(() => fs.statfsSync(folder)) ?? {};
      if (writing && bavail * bsize < LOW_ROOM)
        warnings.push(`The disk of ${folder} has ${Math.floor((bavail * bsize) / 2 ** 20)} MiB free`);
    },
  });
  for (const folder of folders) attempt(() => volumes.now(folder));
  if (!readOnly) warnings.push(...aliases(folders, table));
  return report;
}
