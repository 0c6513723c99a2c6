import { existsSync } from 'node:fs';
import { isIP, isIPv6 } from 'node:net';
import { userInfo } from 'node:os';
import type pg from 'pg';
import { invalid } from '../../errors.js';
import { parseConnectionString } from './connection-string.js';
import { Keywords } from './keywords.js';
import { type LoginRules, resolveLoginRules } from './login-rules.js';
import { resolveTls, type Tls } from './tls.js';
import { userFile } from './user-files.js';

/** One of the servers that a connection string lists. */
export interface Server {
  /** What its certificate and the password file call it. */
  host: string;
  port: number;
  /** Where to connect to. */
  address: { host: string; port: number } | { path: string };
  /** For messages. */
  label: string;
}

/** All that a connection string says, with what the environment adds. */
export interface Database {
  servers: readonly Server[];
  /** No host was named, so the servers are guesses, and any failure leads on to the next. */
  guessed: boolean;
  shuffled: boolean;
  /** Whether a server that cannot write is passed over. A standby would refuse changes, and show files as they were. */
  writableOnly: boolean;
  user: string;
  database: string;
  /** The one that the URL would lead to without its `dbname` parameter, if that is another. */
  overriddenDatabase: string | undefined;
  password: string | undefined;
  passfile: string | undefined;
  tls: Tls;
  loginRules: LoginRules;
  /** For each server, in milliseconds. */
  connectTimeout: number | undefined;
  /** What the driver takes as it is. */
  driver: pg.ClientConfig;
  /** A URL with no secret in it. */
  location: string;
}

/** Linux distributions build libpq with the first, and others with /tmp. */
const DISTRIBUTION_SOCKETS = '/var/run/postgresql';

export function defaultSocketFolder(): string {
  return existsSync(DISTRIBUTION_SOCKETS) ? DISTRIBUTION_SOCKETS : '/tmp';
}

function serverAt(host: string, ip: string | undefined, port: number): Server {
  if (!ip && /^[/@]/.test(host)) {
    const label = `${host}/.s.PGSQL.${port}`;
    return { host, port, label, address: { path: label.replace(/^@/, '\0') } };
  }
  const reached = ip || host;
  return {
    host,
    port,
    label: `${isIPv6(reached) ? `[${reached}]` : reached}:${port}`,
    address: { host: reached, port },
  };
}

function serversOf(keywords: Keywords, tls: Tls): Pick<Database, 'servers' | 'guessed'> {
  const [hosts = [], ips = [], ports = []] = ['host', 'hostaddr', 'port'].map((name) => keywords.get(name)?.split(','));
  const count = Math.max(hosts.length, ips.length, 1);
  if (hosts.length > 0 && ips.length > 0 && hosts.length !== ips.length)
    throw keywords.invalid('hostaddr', 'as long a list as host');
  if (ips.some((ip) => ip !== '' && !isIP(ip))) throw keywords.invalid('hostaddr', 'an IP address');
  if (ports.length > 1 && ports.length !== count) throw keywords.invalid('port', 'one port, or one for each host');
  const servers = Array.from({ length: count }, (_, index) => {
    const port = Number(ports[ports.length > 1 ? index : 0] || 5432);
    if (!Number.isInteger(port) || port < 1 || port > 65_535)
      throw keywords.invalid('port', 'a number from 1 to 65535');
    return serverAt(hosts[index] || ips[index] || 'localhost', ips[index], port);
  });
  // With no host, psql takes the local socket and the driver takes localhost. A socket has no TLS to check.
  const guessed = hosts.length + ips.length === 0 && tls.ways.includes('plain') && process.platform !== 'win32';
  const sockets = guessed ? servers.map(({ port }) => serverAt(defaultSocketFolder(), undefined, port)) : [];
  return { servers: [...servers, ...sockets], guessed };
}

function systemUser(): string {
  try {
    return process.env[process.platform === 'win32' ? 'USERNAME' : 'USER'] || userInfo().username;
  } catch {
    throw invalid('postgres', 'given a user, since this process has no user name');
  }
}

/** What cannot work here, or asks for a protection that the driver cannot give. */
function refuseImpossible(keywords: Keywords, servers: readonly Server[]): void {
  if (keywords.oneOf('gssencmode', ['disable', 'prefer', 'require']) === 'require') {
    throw keywords.invalid('gssencmode', 'disable or prefer, since GSSAPI is not supported');
  }
  if (keywords.get('requirepeer') && servers.some(({ address }) => 'path' in address)) {
    throw keywords.invalid('requirepeer', "left out, since Node cannot tell a socket's owner");
  }
  // Node 20 pads the name, and so never finds the socket.
  if (servers.some(({ label }) => label.startsWith('@')) && Number.parseInt(process.versions.node, 10) < 22) {
    throw keywords.invalid('host', 'something other than an abstract socket, which needs Node 22');
  }
  if (!/^(?:0|off|false|no)$/i.test(keywords.get('replication') ?? '0')) throw keywords.invalid('replication', 'off');
}

function driverSettings(keywords: Keywords): pg.ClientConfig {
  const idle = keywords.positive('keepalives_idle');
  return {
    options: keywords.get('options'),
    application_name: keywords.get('application_name'),
    fallback_application_name: keywords.get('fallback_application_name') ?? 'sabrewing',
    keepAlive: keywords.get('keepalives') !== '0',
    ...(idle && { keepAliveInitialDelayMillis: idle * 1000 }),
    statement_timeout: keywords.positive('statement_timeout'),
    lock_timeout: keywords.positive('lock_timeout'),
    idle_in_transaction_session_timeout: keywords.positive('idle_in_transaction_session_timeout'),
    query_timeout: keywords.positive('query_timeout'),
  };
}

/** Throws a `DavSetupError` for what can be seen to be wrong without connecting. */
export function resolveDatabase(
  given: unknown,
  { psqlSslModes, warn }: { psqlSslModes: boolean; warn(message: string): void },
): Database {
  const { pairs, isUrl } = parseConnectionString(given);
  const keywords = new Keywords(pairs, warn);
  const tls = resolveTls(keywords, psqlSslModes, warn);
  const { servers, guessed } = serversOf(keywords, tls);
  refuseImpossible(keywords, servers);
  const user = keywords.get('user') ?? systemUser();
  const database = keywords.get('dbname') ?? user;
  const [path, parameter] = pairs.filter(([keyword]) => keyword === 'dbname');
  const withoutParameter = path?.[1] || process.env.PGDATABASE || user;
  const target = keywords.oneOf('target_session_attrs', ['any', 'read-write', 'primary', 'prefer-standby']);
  const seconds = keywords.positive('connect_timeout');
  const named = servers.slice(0, guessed ? 1 : undefined).map(({ label }) => label.replaceAll('/', '%2F'));
  return {
    servers,
    guessed,
    shuffled: keywords.oneOf('load_balance_hosts', ['disable', 'random']) === 'random' && !guessed,
    writableOnly: target === 'read-write' || target === 'primary' || named.length > 1,
    user,
    database,
    overriddenDatabase: isUrl && parameter && withoutParameter !== database ? withoutParameter : undefined,
    password: keywords.get('password'),
    passfile: keywords.get('passfile') ?? userFile('.pgpass', 'pgpass.conf'),
    tls,
    loginRules: resolveLoginRules(keywords),
    connectTimeout: seconds && seconds * 1000,
    driver: driverSettings(keywords),
    location: `postgres://${named.sort().join()}/${encodeURIComponent(database)}`,
  };
}
