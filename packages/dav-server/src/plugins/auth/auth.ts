import {
  type Authenticator,
  type AuthResult,
  type HttpRequest,
  identityKey,
  requireAuth,
  unauthorized,
} from '@sabrewing/http-messages';
import type { DavPlugin } from '../../core/plugin.js';
import type { DavServer } from '../../core/server.js';
import { DavError, DavSetupError } from '../../errors.js';
import { Turns } from '../../turns.js';
import { networkOf, Throttle, type ThrottleOptions } from './throttle.js';

const PARALLEL_PASSWORDS = 4;

/** Options of `auth`. */
export interface AuthOptions {
  /** Basic and Bearer from `http-messages`, Digest, OAuth 1 or your own. Challenges go out in this order. */
  authenticators: readonly Authenticator[];
  /** What a caller with no credentials may do, at most. `none` by default. */
  anonymous?: 'none' | 'read' | 'write' | undefined;
  throttle?: ThrottleOptions | false | undefined;
}

function refuseFor(wait: number): void {
  if (wait <= 0) return;
  const headers = { 'Retry-After': Math.ceil(wait / 1000) };
  throw new DavError(429, 'Too many logins have failed. Try again later', { headers });
}

function throttled(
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

/** Asks for a login, and makes it `context.user`. Locks then belong to the user who took them. */
export function auth({ authenticators, anonymous = 'none', throttle = {} }: AuthOptions): DavPlugin {
  if (!authenticators?.length) throw new DavSetupError('INVALID_OPTION', 'auth() needs at least one authenticator');
  if (!['none', 'read', 'write'].includes(anonymous))
    throw new DavSetupError('INVALID_OPTION', 'anonymous must be none, read or write');
  let server: DavServer | undefined;
  const counter = throttle && new Throttle(throttle);
  const now = (): number => server?.now() ?? Date.now();
  const report: DavServer['report'] = (error, request) => server?.report(error, request);
  const guarded = counter ? authenticators.map((one) => throttled(one, counter, { now, report })) : authenticators;
  const login = requireAuth(guarded, { optional: anonymous !== 'none' });
  return {
    name: 'auth',
    description: 'Logins',
    setup(created) {
      server = created;
    },
    ...(anonymous === 'read' && { access: (operation, _path, { user }) => operation === 'read' || user !== undefined }),
    middleware: (original, next) =>
      login(original, async (request) => {
        const user = request.attached(identityKey);
        const response = await next(request);
        if (user) return response.attach(identityKey, user);
        if (response.status !== 403) return response;
        // A login might help, and a client asks for one only after a 401.
        response.body.release();
        return unauthorized(request, authenticators);
      }),
  };
}
