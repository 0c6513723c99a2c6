import { createHash, timingSafeEqual } from 'node:crypto';
import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { createPasswordVerifier, type PasswordEntry, parseHtpasswd } from '@sabrewing/dav-server';
import {
  computeHa1,
  createDigestAuthenticator,
  type DigestAuthenticatorOptions,
  htdigestOptions,
  parseHtdigest,
} from '@sabrewing/digest-auth';
import {
  type Authenticator,
  createBasicAuthenticator,
  createBearerAuthenticator,
  type ReplayStore,
} from '@sabrewing/http-messages';
import { CommandError, reasonOf } from '../errors.js';
import { parseTextFile } from '../text-file.js';
import type { Output } from './output.js';
import { DEFAULT_REALM, type Settings } from './settings.js';

const RELOAD_CHECK_MS = 1000;

/** What a Digest session rests on. It outlasts a reload, and the nodes of a cluster share it. */
export interface DigestState {
  secret(): Promise<Uint8Array>;
  replayStore: ReplayStore;
}

/** For each password file, what gives the names that are in it now. */
type Names = (() => readonly string[])[];

const sha256 = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Loads now, and again when the file has changed. If that fails, the operator is told and the last good one stays. */
function watched<T>(file: string | undefined, load: () => T, output: Output): () => T {
  const versionOf = (): string => {
    const stats = file === undefined ? undefined : statSync(file, { throwIfNoEntry: false });
    return `${stats?.ino} ${stats?.size} ${stats?.mtimeMs}`;
  };
  let value = load();
  let version = versionOf();
  let checked = performance.now();
  return () => {
    if (file === undefined || performance.now() - checked < RELOAD_CHECK_MS) return value;
    checked = performance.now();
    try {
      const previous = version;
      version = versionOf();
      if (version !== previous) value = load();
    } catch (error) {
      output.warn(`${reasonOf(error)}. The logins from before stay in force`);
    }
    return value;
  };
}

function configuredPasswords({ users = {} }: Settings): PasswordEntry[] {
  return Object.entries(users).flatMap(([name, user]): PasswordEntry[] => {
    if (user?.password !== undefined) return [{ name, password: user.password }];
    return user?.hash === undefined ? [] : [{ name, hash: user.hash }];
  });
}

function digestFile(
  { htdigest, realm }: Settings,
  names: Names,
  output: Output,
): (() => DigestAuthenticatorOptions) | undefined {
  if (htdigest === undefined) return undefined;
  let loaded: DigestAuthenticatorOptions | undefined;
  let listed: string[] = [];
  const parse = (text: string): DigestAuthenticatorOptions => {
    const entries = parseHtdigest(text);
    // Removing the last user must shut them out, and not count as a broken file.
    if (loaded && !entries.some((entry) => entry.realm === loaded?.realm)) {
      listed = [];
      return { ...loaded, lookUp: () => undefined };
    }
    loaded = htdigestOptions(entries, { realm: realm ?? loaded?.realm });
    listed = entries.filter((entry) => entry.realm === loaded?.realm).map(({ name }) => name);
    return loaded;
  };
  const current = watched(htdigest, () => parseTextFile(htdigest, parse), output);
  names.push(() => current() && listed);
  return current;
}

function basicLogin(settings: Settings, names: Names, output: Output): Authenticator {
  const { htpasswd, realm = DEFAULT_REALM } = settings;
  let listed: string[] = [];
  const fromFile = (): PasswordEntry[] => {
    const entries = htpasswd === undefined ? [] : parseTextFile(htpasswd, parseHtpasswd);
    listed = entries.map(({ name }) => name);
    return entries;
  };
  const verifier = watched(
    htpasswd,
    () => createPasswordVerifier([...fromFile(), ...configuredPasswords(settings)]),
    output,
  );
  if (htpasswd !== undefined) names.push(() => verifier() && listed);
  const digests = digestFile(settings, names, output);
  return createBasicAuthenticator({
    realm,
    async verify(name, password) {
      const file = digests?.();
      const [algorithm] = file?.algorithms ?? [];
      if (file && (algorithm === 'MD5' || algorithm === 'SHA-256' || algorithm === 'SHA-512-256')) {
        const secret = await file.lookUp(name, algorithm);
        const given = sha256(computeHa1({ name, realm: file.realm, password, algorithm }));
        if (timingSafeEqual(given, sha256(secret && 'ha1' in secret ? secret.ha1 : ''))) return true;
      }
      return verifier()(name, password);
    },
  });
}

function digestLogin(settings: Settings, names: Names, output: Output): (shared: DigestState) => Authenticator {
  const passwords = new Map<string, string>();
  const hashed = 'Digest cannot use htpasswd hashes. Use --auth basic, or make a file with sabrewing passwd --digest';
  if (settings.htpasswd !== undefined) throw new CommandError(hashed);
  for (const entry of configuredPasswords(settings)) {
    if ('hash' in entry) throw new CommandError(hashed);
    passwords.set(entry.name, entry.password);
  }
  const file = digestFile(settings, names, output);
  const create = (shared?: Pick<DigestAuthenticatorOptions, 'secret' | 'replayStore'>): Authenticator =>
    createDigestAuthenticator({
      realm: settings.realm ?? DEFAULT_REALM,
      ...file?.(),
      ...shared,
      publicUrl: settings.publicUrl,
      lookUp(name, algorithm) {
        const password = passwords.get(name);
        return password === undefined ? file?.().lookUp(name, algorithm) : { password };
      },
    });
  // So that a wrong setting shows now, and not at the first login.
  create();
  return (shared) => {
    // The secret may be in a database, which may be down when we start.
    let joined: Authenticator | undefined;
    const join = async (): Promise<Authenticator> =>
      (joined ??= create({ secret: await shared.secret(), replayStore: shared.replayStore }));
    return {
      challenges: async (request) => (await join()).challenges(request),
      authenticate: async (request) => (await join()).authenticate(request),
    };
  };
}

/** A rule for a misspelt name shuts nobody out. With a password file, the user may still be added. */
function warnOfUnknownNames({ htpasswd, htdigest, users = {}, rules = [] }: Settings, output: Output): void {
  if (htpasswd !== undefined || htdigest !== undefined) return;
  for (const name of new Set(rules.flatMap((rule) => rule.users ?? []))) {
    if (name !== '*' && !Object.hasOwn(users, name))
      output.warn(`A rule names ${JSON.stringify(name)}, but there is no such user`);
  }
}

/** The ways to log in. */
export interface Logins {
  /** Of passwords, if there are any. */
  scheme: 'basic' | 'digest' | undefined;
  /** All who could log in when this was read. */
  names: string[];
  /** Whether somebody of this name can log in now. */
  knows(name: string): Promise<boolean>;
  password(digest: DigestState): Authenticator | undefined;
  token: Authenticator | undefined;
}

/** Reads and checks every source of logins. Gives `undefined` if there is none. */
export function readLogins(settings: Settings, output: Output): Logins | undefined {
  const { htpasswd, htdigest, users = {}, realm = DEFAULT_REALM } = settings;
  if (/[^\x20-\x7e]/.test(realm)) throw new CommandError('The realm must be plain ASCII text');
  warnOfUnknownNames(settings, output);
  const tokens = Object.entries(users).flatMap(([name, user]) =>
    user?.token ? [{ name, digest: sha256(user.token) }] : [],
  );
  const hasPasswords = htpasswd !== undefined || htdigest !== undefined || configuredPasswords(settings).length > 0;
  if (!hasPasswords && tokens.length === 0) {
    // Each of these says that a login was meant. Serving without one would be the worst reading.
    const meant =
      (['auth', 'homes', 'anonymous'] as const).find((key) => settings[key] !== undefined) ??
      (Object.keys(users).length > 0 && 'users');
    if (meant)
      throw new CommandError(`"${meant}" is set, but nobody has a password: add --user, --htpasswd or --htdigest`);
    return undefined;
  }
  const scheme = hasPasswords
    ? (settings.auth ?? (htdigest !== undefined && htpasswd === undefined ? 'digest' : 'basic'))
    : undefined;
  const configured = [...configuredPasswords(settings), ...tokens].map(({ name }) => name);
  const names: Names = [];
  const basic = scheme === 'basic' ? basicLogin(settings, names, output) : undefined;
  const digest = scheme === 'digest' ? digestLogin(settings, names, output) : undefined;
  const verify = (token: string): { name: string } | undefined => {
    const given = sha256(token);
    const [owner] = tokens.filter(({ digest: known }) => timingSafeEqual(known, given));
    return owner && { name: owner.name };
  };
  const bearer = tokens.length > 0 ? createBearerAuthenticator({ realm, verify }) : undefined;
  const isListed = (name: string): boolean => configured.includes(name) || names.some((file) => file().includes(name));
  return {
    scheme,
    names: [...new Set([...configured, ...names.flatMap((file) => file())])],
    // A no ends that user's links for good, so a file that was caught half written gets a second look.
    knows: async (name) =>
      isListed(name) || (names.length > 0 && sleep(RELOAD_CHECK_MS + 50).then(() => isListed(name))),
    password: (shared) => basic ?? digest?.(shared),
    token: bearer,
  };
}
