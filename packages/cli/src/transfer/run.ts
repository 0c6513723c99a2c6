import type { DavClient, DavPath } from '@sabrewing/dav-client';
import { CommandError } from '../errors.js';
import { connect } from '../remote/connect.js';
import { plainly } from '../remote/failures.js';
import type { TransferFlags } from '../remote/flags.js';
import { Job } from './job.js';
import { lanes } from './lanes.js';

/** What `get` and `put` work with. */
export interface Run {
  remote: DavClient;
  /** What the URL names. */
  path: string;
  /** The same, also where its name is not UTF-8. */
  target: DavPath;
  job: Job;
  signal: AbortSignal;
}

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Connects, lets `plan` queue its files, and waits for them. The first Ctrl-C stops in good order, a second at once. */
export function runTransfer(
  verb: 'got' | 'put',
  url: URL,
  flags: TransferFlags,
  plan: (run: Run) => Promise<void>,
): Promise<void> {
  return plainly(async () => {
    const stop = new AbortController();
    const connection = await connect(url, flags, {
      signal: stop.signal,
      network: verb === 'got' ? [lanes(flags.parallel, stop.signal)] : [],
    });
    const job = new Job(verb, flags, stop.signal);
    const interrupt = (): void => stop.abort();
    for (const name of SIGNALS) process.once(name, interrupt);
    // A reader of the log that has left is no reason to stop.
    process.stdout.on('error', () => {});
    const [planned] = await Promise.allSettled([plan({ ...connection, job, signal: stop.signal })]);
    await job.close();
    for (const name of SIGNALS) process.off(name, interrupt);
    if (stop.signal.aborted) throw new CommandError('Interrupted. Run the same command again to go on');
    if (planned.status === 'rejected') throw planned.reason;
    job.conclude();
  });
}
