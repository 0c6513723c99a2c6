import type pg from 'pg';
import { outage } from '../../errors.js';
import type { Keywords } from './keywords.js';

const METHODS = ['none', 'password', 'md5', 'scram-sha-256', 'gss', 'sspi', 'oauth'];

/** What `require_auth` and `channel_binding` ask of the server. */
export interface LoginRules {
  methods: readonly string[];
  bound: boolean;
}

export function resolveLoginRules(keywords: Keywords): LoginRules {
  const listed = keywords.get('require_auth')?.split(',') ?? METHODS;
  const negated = listed.every((method) => method.startsWith('!'));
  const named = listed.map((method) => method.slice(negated ? 1 : 0));
  if (!named.every((method) => METHODS.includes(method))) {
    throw keywords.invalid('require_auth', `a list of ${METHODS.join(', ')}, all with "!" or all without`);
  }
  return {
    methods: METHODS.filter((method) => named.includes(method) !== negated),
    bound: keywords.oneOf('channel_binding', ['disable', 'prefer', 'require']) === 'require',
  };
}

/**
 * Watches how the server asks for the login. The function that it gives throws if that is against the rules, and is
 * to be called before the password is given away, and again with `done` once the server has let us in.
 */
export function watchLogin(
  client: pg.Client,
  { methods, bound }: LoginRules,
  service: string,
): (done: boolean) => void {
  // All that it asked for, since a server can send a second request before the first has been answered.
  const asked: { method: string; binds: boolean }[] = [];
  let proven = false;
  const { connection } = client;
  connection.on('authenticationCleartextPassword', () => asked.push({ method: 'password', binds: false }));
  connection.on('authenticationMD5Password', () => asked.push({ method: 'md5', binds: false }));
  connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
    asked.push({ method: 'scram-sha-256', binds: Boolean(client.ssl) && mechanisms.includes('SCRAM-SHA-256-PLUS') });
  });
  // The driver checks the server's proof in this message, but would also go on without it.
  connection.on('authenticationSASLFinal', () => {
    proven = true;
  });
  return (done) => {
    const completed = asked.filter(({ method }) => !done || proven || method !== 'scram-sha-256');
    for (const { method, binds } of completed.length > 0 ? completed : [{ method: 'none', binds: false }]) {
      if (!methods.includes(method)) {
        throw outage('WRONG_SETTING', `${service} logs in by "${method}", which require_auth does not allow`);
      }
      if (bound && !binds) {
        throw outage('WRONG_SETTING', `${service} does not log in by SCRAM over TLS, as channel_binding=require asks`);
      }
    }
  };
}
