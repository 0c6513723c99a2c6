import type { Authenticator, AuthResult, HttpRequest } from '@sabrewing/http-messages';
import type { DavServer } from '../../core/plugin.js';
import { DavError } from '../../errors.js';
import { Turns } from '../../turns.js';
import { networkOf, type Throttle } from './throttle.js';

const PARALLEL_PASSWORDS = 4;

function refuseFor(wait: number): void {
  if (wait <= 0) return;
  const headers = { 'Retry-After': Math.ceil(wait / 1000) };
  throw new DavError(429, 'Too many logins have failed. Try again later', { headers });
}

/** Counts wrong secrets, and throws a 429 for a caller who has had too many. */
export function throttled(
  authenticator: Authenticator,
  throttle: Throttle,
  { now, report }: Pick<DavServer, 'now' | 'report'>,
): Authenticator {
  /** Connections whose last login was right. They need not wait behind others' guesses. */
  const proven = new WeakSet<object>();
  async function check(request: HttpRequest): Promise<AuthResult> {
    const address = request.connection?.remoteAddress;
    if (request.headers.has('authorization')) refuseFor(throttle.wait(address, undefined, now()));
    const result = await authenticator.authenticate(request);
    if (request.connection) proven[result.outcome === 'accepted' ? 'add' : 'delete'](request.connection);
    if (result.outcome === 'absent') return result;
    const name = result.outcome === 'accepted' ? result.identity.name : result.name;
    const outcome = result.outcome === 'accepted' ? 'right' : result.wrongSecret ? 'wrong' : 'unclear';
    // After the check as well, and also for the right password: guesses that run side by side must learn nothing.
    const wait = throttle.settle({ address, name, outcome, report: (error) => report(error, request) }, now());
    refuseFor(typeof wait === 'number' ? wait : await wait);
    return result;
  }
  // A password can be slow to check. A burst from one address waits here, where the count of failures can stop it.
  const turns = new Turns(PARALLEL_PASSWORDS);
  return {
    challenges: (request) => authenticator.challenges(request),
    authenticate(request) {
      const { connection, headers } = request;
      if ((connection && proven.has(connection)) || !/^basic /i.test(headers.get('authorization') ?? ''))
        return check(request);
      return turns.run(networkOf(connection?.remoteAddress), () => check(request));
    },
  };
}
