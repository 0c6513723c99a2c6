import { readFile, rm, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { codeOf } from '../core/errors.js';
import { inTurn } from '../core/in-turn.js';

// A process in a new container has the number of the one before it, but not its start.
const STARTED = Math.round(Date.now() / 1000 - process.uptime());

function isRunning(holder: string): boolean {
  const [pid, started, host] = holder.split(' ');
  // Half written, or from another machine: there is no telling.
  if (host !== hostname() || !(Number(pid) > 0)) return true;
  if (Number(pid) === process.pid) return Math.abs(Number(started) - STARTED) <= 2;
  try {
    // Signal 0 only asks whether it exists.
    return process.kill(Number(pid), 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}

async function create(path: string): Promise<boolean> {
  try {
    await writeFile(path, `${process.pid} ${STARTED} ${hostname()}`, { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  }
}

/** Takes the lock file unless a running download has it. Two that wrote one part could mix two versions. */
export function tryLock(path: string): Promise<boolean> {
  const isAbandoned = async (): Promise<boolean> => !isRunning(await readFile(path, 'utf8').catch(() => ''));
  return inTurn(path, async () => {
    if (await create(path)) return true;
    // Of two processes that find it abandoned, only one may remove it.
    if (!(await isAbandoned()) || !(await create(`${path}2`))) return false;
    try {
      if (await isAbandoned()) await rm(path, { force: true });
      return await create(path);
    } finally {
      await rm(`${path}2`, { force: true });
    }
  });
}
