import { randomBytes } from 'node:crypto';
import { auth, type DavPlugin, type FailureStore } from '@sabrewing/dav-server';
import { type Authenticator, createMemoryReplayStore, identityKey } from '@sabrewing/http-messages';
import type { DigestState, Logins } from './logins.js';
import type { Settings } from './settings.js';

function ownDigestState(): DigestState {
  const secret = randomBytes(32);
  return { secret: async () => secret, replayStore: createMemoryReplayStore() };
}

/** Checks logins for as long as the server runs, so that a reload forgets no failed login and no Digest session. */
export class Gate {
  readonly #digest: DigestState;
  #current: { password?: Authenticator | undefined; token?: Authenticator | undefined } = {};
  readonly #authenticators = (['password', 'token'] as const).map(
    (kind): Authenticator => ({
      challenges: (request) => this.#current[kind]?.challenges(request) ?? [],
      authenticate: (request) => this.#current[kind]?.authenticate(request) ?? Promise.resolve({ outcome: 'absent' }),
    }),
  );
  /** It holds the count of failures. Callers with no login pass it, since what they may do can change. */
  readonly #checker: DavPlugin;

  /** Several nodes share both of these. */
  constructor(digest: DigestState = ownDigestState(), failures?: FailureStore) {
    this.#digest = digest;
    this.#checker = auth({ authenticators: this.#authenticators, anonymous: 'write', throttle: { store: failures } });
  }

  /** Puts these logins in force. */
  admit(logins: Logins | undefined): void {
    this.#current = { password: logins?.password(this.#digest), token: logins?.token };
  }

  /** The `auth` plugin for one set of settings. */
  plugin(anonymous: Settings['anonymous']): DavPlugin {
    const doorman = auth({ authenticators: this.#authenticators, anonymous, throttle: false });
    const [check, decide] = [this.#checker.middleware, doorman.middleware];
    if (!check || !decide) throw new TypeError('auth() has no middleware');
    return {
      ...doorman,
      figures: () => this.#checker.figures?.() ?? [],
      setup: (server) => {
        for (const plugin of [this.#checker, doorman]) plugin.setup?.(server);
      },
      middleware: (original, next) =>
        check(original, (request) => (request.attached(identityKey) ? next(request) : decide(request, next))),
    };
  }
}
