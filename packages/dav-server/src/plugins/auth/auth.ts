import { type Authenticator, identityKey, type Middleware, requireAuth, unauthorized } from '@sabrewing/http-messages';
import type { DavPlugin } from '../../core/plugin.js';
import type { DavServer } from '../../core/server.js';
import { DavSetupError } from '../../errors.js';
import { Throttle, type ThrottleOptions } from './throttle.js';
import { throttled } from './throttled.js';

/** Options of `auth`. */
export interface AuthOptions {
  /** Basic and Bearer from `http-messages`, Digest, OAuth 1 or your own. Challenges go out in this order. */
  authenticators: readonly Authenticator[];
  /** What a caller with no credentials may do, at most. `none` by default. */
  anonymous?: 'none' | 'read' | 'write' | undefined;
  throttle?: ThrottleOptions | false | undefined;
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
  let failures = 0;
  const counted = authenticators.map(
    (one): Authenticator => ({
      challenges: (request) => one.challenges(request),
      async authenticate(request) {
        const result = await one.authenticate(request);
        if (result.outcome === 'rejected' && result.wrongSecret) failures++;
        return result;
      },
    }),
  );
  const guarded = counter ? counted.map((one) => throttled(one, counter, { now, report })) : counted;
  const login = requireAuth(guarded, { optional: anonymous !== 'none' });
  const logIn: Middleware = (original, next) =>
    login(original, async (request) => {
      const user = request.attached(identityKey);
      const response = await next(request);
      if (user) return response.attach(identityKey, user);
      if (response.status !== 403) return response;
      // A login might help, and a client asks for one only after a 401.
      response.body.release();
      return unauthorized(request, authenticators);
    });
  let open: readonly DavPlugin[] = [];
  return {
    name: 'auth',
    description: 'Logins',
    setup(created) {
      server = created;
      open = created.plugins.filter(({ needsNoLogin }) => needsNoLogin);
    },
    ...(anonymous === 'read' && { access: (operation, _path, { user }) => operation === 'read' || user !== undefined }),
    accessVersion: () => '',
    figures: () => [{ name: 'login_failures_total', help: 'Logins that were wrong.', value: failures }],
    middleware: (request, next) =>
      open.some((plugin) => plugin.needsNoLogin?.(request)) ? next(request) : logIn(request, next),
  };
}
