import { createHmac, timingSafeEqual } from 'node:crypto';
import {
  type Authenticator,
  createBasicAuthenticator,
  createMessageKey,
  type HttpRequest,
  HttpResponse,
  type MessageKey,
} from '@sabrewing/http-messages';
import type { DavServer } from '../../core/plugin.js';
import { DavError } from '../../errors.js';
import { createPasswordVerifier } from '../auth/passwords.js';
import type { Throttle } from '../auth/throttle.js';
import { throttled } from '../auth/throttled.js';

const COOKIE = 'sabrewing-link';
const MAX_FORM_BYTES = 4096;
const MAX_VERIFIERS = 1000;

/** A link that has a password. `url` is its root as visitors see it. */
export interface Locked {
  id: string;
  token: string;
  hash: string;
  url: { origin: string; path: string };
}

const lockedKey: MessageKey<Locked> = createMessageKey('locked link');

/** Only somebody who has given the password gets it, and it is of no use with another link. */
const cookieFor = ({ hash, token }: Locked): string => createHmac('sha256', hash).update(token).digest('hex');

function hasCookie(request: HttpRequest, locked: Locked): boolean {
  const [given, right] = [Buffer.from(request.cookies.get(COOKIE) ?? ''), Buffer.from(cookieFor(locked))];
  return given.length === right.length && timingSafeEqual(given, right);
}

/** Programs give a link's password by Basic, with any name. People give it in a form, and then have a cookie. */
export class PasswordCheck {
  /** By hash. Each remembers the right password, which is slow to check only once. */
  readonly #logins = new Map<string, Authenticator>();
  readonly #checker: Authenticator;

  constructor(throttle: Throttle | false, server: DavServer) {
    const checker: Authenticator = {
      challenges: () => [],
      authenticate: async (request) => {
        const locked = request.attached(lockedKey);
        if (!locked) return { outcome: 'absent' };
        const result = await this.#loginFor(locked).authenticate(request);
        // Failures are counted for the link, whatever name comes with them.
        const name = `link ${locked.id}`;
        return result.outcome === 'accepted' ? { ...result, identity: { name } } : { ...result, name };
      },
    };
    this.#checker = throttle ? throttled(checker, throttle, server) : checker;
  }

  /** Throws unless the visitor knows the password. The answer to the form is given back, to be sent. */
  async admit(request: HttpRequest, locked: Locked): Promise<HttpResponse | undefined> {
    const isForm = request.method === 'POST';
    if (!isForm && hasCookie(request, locked)) return undefined;
    const typed = isForm ? (await request.form({ maxBytes: MAX_FORM_BYTES })).get('password') : undefined;
    const headers = isForm ? { Authorization: `Basic ${Buffer.from(`link:${typed}`).toString('base64')}` } : {};
    const { outcome } = await this.#checker.authenticate(request.with({ headers }).attach(lockedKey, locked));
    if (outcome !== 'accepted') {
      throw new DavError(401, isForm ? 'That is not the password' : 'This link has a password', {
        condition: '{urn:sabrewing}link-password',
        headers: { 'WWW-Authenticate': (await this.#loginFor(locked).challenges(request)).join(', ') },
      });
    }
    if (!isForm) return undefined;
    const { origin, path } = locked.url;
    const secure = origin.startsWith('https:') ? '; Secure' : '';
    // Relative, so that it holds behind a proxy that changes the prefix.
    const [, last = '', query = ''] = /([^/?]*)(\?.*)?$/.exec(request.target) ?? [];
    return new HttpResponse(303, {
      headers: {
        Location: `./${last}${query}`,
        'Set-Cookie': `${COOKIE}=${cookieFor(locked)}; Path=${path.replaceAll(';', '%3B')}; HttpOnly; SameSite=Lax${secure}`,
      },
    });
  }

  #loginFor({ id, hash }: Locked): Authenticator {
    const known = this.#logins.get(hash);
    if (known) return known;
    const verify = createPasswordVerifier([{ name: '', hash }]);
    const login = createBasicAuthenticator({ realm: `Link ${id}`, verify: (_, password) => verify('', password) });
    if (this.#logins.size >= MAX_VERIFIERS) this.#logins.clear();
    this.#logins.set(hash, login);
    return login;
  }
}
