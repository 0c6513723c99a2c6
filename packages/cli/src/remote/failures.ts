import { isRequestError } from '@sabrewing/client';
import { isDavClientError } from '@sabrewing/dav-client';
import { CommandError, codeOf, reasonOf } from '../errors.js';
import { shown } from './terminal.js';

/** Whether it comes from a server, a disk or a user. The errors of our libraries and of the system all have a code. */
export const isExpected = (error: unknown): error is Error =>
  error instanceof CommandError || (codeOf(error) !== undefined && !(error instanceof TypeError));

/** Why something failed, for a line that already names it. */
export function whyFailed(error: unknown): string {
  if (isDavClientError(error, 'UNAUTHORIZED')) return 'the server wants a login, or refused this one (401). See --user';
  if (isDavClientError(error)) return error.reason;
  const isLocal = codeOf(error) === 'FILE_UNREADABLE' || (isRequestError(error) && error.code === 'SAVE_FAILED');
  return reasonOf(isLocal && error instanceof Error ? (error.cause ?? error) : error);
}

/** Runs a command, and makes a failure that it can expect one plain line. */
export async function plainly(work: () => Promise<void>): Promise<void> {
  // A reader of the log that has left is no reason to stop.
  process.stderr.on('error', () => {});
  try {
    await work();
  } catch (cause) {
    if (!isExpected(cause)) throw cause;
    const message = isDavClientError(cause) ? `/${cause.path}: ${whyFailed(cause)}` : cause.message;
    throw new CommandError(shown(message), { cause });
  }
}
