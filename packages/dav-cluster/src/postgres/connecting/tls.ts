import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type ConnectionOptions, createSecureContext } from 'node:tls';
import { outage } from '../../errors.js';
import type { Keywords } from './keywords.js';
import { userFile } from './user-files.js';

/** One way to connect: in plain text, or with TLS and a check of nothing, of the chain, or of chain and name. */
export type Security = 'plain' | 'encrypted' | 'chain' | 'full';

export interface Tls {
  /** Tried in this order, for as long as the server turns them down. */
  ways: readonly Security[];
  /** Set where psql would check less than we do, to be added to an error. */
  advice: string | undefined;
  direct: boolean;
  /** The authorities that a setting names. Without them, those that Node trusts count, and then `ownRoots`. */
  roots: string | undefined;
  ownRoots: string | undefined;
  cert: string | undefined;
  key: string | undefined;
  crl: string | undefined;
  crlFolder: string | undefined;
  options: Pick<ConnectionOptions, 'passphrase' | 'minVersion' | 'maxVersion'>;
}

const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify'];
const VERSIONS = ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'] as const;

function ownFile(name: string): string | undefined {
  const file = userFile(`.postgresql/${name}`, name);
  return file !== undefined && existsSync(file) ? file : undefined;
}

/** What the connection string itself asks for. The driver has more ways to say it than libpq. */
function writtenMode(keywords: Keywords, likePsql: boolean): string | undefined {
  const [mode, ssl] = [keywords.written('sslmode'), keywords.written('ssl')];
  if (mode !== undefined) return mode;
  if (!likePsql && ['sslcert', 'sslkey', 'sslrootcert'].some((file) => keywords.written(file))) return 'verify-full';
  if (ssl !== undefined) return ssl === '0' || ssl === 'false' ? 'disable' : ssl === 'no-verify' ? ssl : 'require';
  return keywords.written('requiressl') === '1' || keywords.written('sslnegotiation') === 'direct'
    ? 'require'
    : undefined;
}

function waysOfPsql(mode: string | undefined, hasRoots: boolean): Security[] {
  const encrypted = hasRoots ? 'chain' : 'encrypted';
  if (mode === undefined || mode === 'allow') return ['plain', encrypted];
  if (mode === 'prefer') return [encrypted, 'plain'];
  if (mode === 'require') return [encrypted];
  // Anybody can get a certificate from a public authority, so without roots of its own the name must be checked.
  return mode === 'verify-ca' && hasRoots ? ['chain'] : ['full'];
}

/**
 * A mode that asks for TLS gets the full check, unless psql's meanings are asked for. Going on after a failed check
 * would be the same as making none.
 */
function waysFor(
  keywords: Keywords,
  psqlSslModes: boolean,
  hasRoots: boolean,
  warn: (message: string) => void,
): Pick<Tls, 'ways' | 'advice'> {
  const written = writtenMode(keywords, psqlSslModes);
  const mode =
    written ?? keywords.get('sslmode') ?? (process.env.PGREQUIRESSL?.startsWith('1') ? 'require' : undefined);
  const just = (...ways: Security[]): Pick<Tls, 'ways' | 'advice'> => ({ ways, advice: undefined });
  if (mode === 'disable') return just('plain');
  if (mode === 'no-verify') return just('encrypted');
  if (mode !== undefined && !MODES.includes(mode))
    warn(`sslmode is none of ${MODES.join(', ')}, and is taken as verify-full`);
  if (keywords.get('sslrootcert') === 'system') return just('full');
  if (psqlSslModes) return just(...waysOfPsql(mode ?? 'prefer', hasRoots));
  const ofPsql = waysOfPsql(mode, hasRoots);
  if (mode === undefined || (mode === 'allow' && written === undefined)) return just(...ofPsql);
  // The driver's own switch, which covers these three.
  if (keywords.written('uselibpqcompat') === 'true' && mode === keywords.written('sslmode')) {
    if (mode === 'prefer') return just('encrypted', 'plain');
    if (mode === 'require' || mode === 'verify-ca') return just(...ofPsql);
  }
  const advice = `sslmode=${mode} is taken as verify-full. Name the server's authority with sslrootcert, or set psqlSslModes to check only what psql checks`;
  return ofPsql[0] === 'full' ? just('full') : { ways: ['full'], advice };
}

export function resolveTls(keywords: Keywords, psqlSslModes: boolean, warn: (message: string) => void): Tls {
  const named = keywords.get('sslrootcert');
  const roots = named === 'system' ? undefined : named;
  const ownRoots = named === undefined ? ownFile('root.crt') : undefined;
  const { ways, advice } = waysFor(keywords, psqlSslModes, (roots ?? ownRoots) !== undefined, warn);
  const negotiation = keywords.oneOf('sslnegotiation', ['postgres', 'direct']);
  if (negotiation === 'direct' && ways.includes('plain'))
    throw keywords.invalid('sslnegotiation', 'postgres, unless sslmode requires TLS');
  const sendsCert = keywords.oneOf('sslcertmode', ['disable', 'allow', 'require']) !== 'disable';
  const cert = sendsCert ? (keywords.get('sslcert') ?? ownFile('postgresql.crt')) : undefined;
  const [passphrase, minVersion, maxVersion] = [
    keywords.get('sslpassword'),
    keywords.oneOf('ssl_min_protocol_version', VERSIONS),
    keywords.oneOf('ssl_max_protocol_version', VERSIONS),
  ];
  return {
    ways,
    advice,
    direct: negotiation === 'direct',
    roots,
    ownRoots,
    cert,
    key: cert && (keywords.get('sslkey') ?? ownFile('postgresql.key') ?? cert),
    crl: keywords.get('sslcrl') ?? (keywords.get('sslcrldir') ? undefined : ownFile('root.crl')),
    crlFolder: keywords.get('sslcrldir'),
    options: {
      ...(passphrase && { passphrase }),
      ...(minVersion && { minVersion }),
      ...(maxVersion && { maxVersion }),
    },
  };
}

function unusable(what: string, cause: unknown): Error {
  const reason = cause instanceof Error ? ('code' in cause ? cause.code : cause.message) : cause;
  return outage('WRONG_SETTING', `${what} cannot be used for TLS with PostgreSQL: ${reason}`, cause);
}

async function read(keyword: string, file: string, holds: RegExp): Promise<string> {
  const text = await readFile(file, 'utf8').catch((cause: unknown) =>
    Promise.reject(unusable(`${keyword} ${file}`, cause)),
  );
  if (!holds.test(text)) throw unusable(`${keyword} ${file}`, 'it is not a PEM file of the right kind');
  return text;
}

async function revocations({ crl, crlFolder }: Tls): Promise<string[]> {
  const files = crl === undefined ? [] : [crl];
  if (crlFolder !== undefined) {
    const names = await readdir(crlFolder).catch((cause: unknown) =>
      Promise.reject(unusable(`sslcrldir ${crlFolder}`, cause)),
    );
    // The names that `openssl rehash` gives.
    files.push(...names.filter((name) => /\.r\d+$/.test(name)).map((name) => join(crlFolder, name)));
  }
  const texts = await Promise.all(files.map((file) => read('sslcrl', file, /BEGIN X509 CRL/)));
  // Node reads only the first list of each text.
  return texts.flatMap((text) => text.match(/-----BEGIN X509 CRL-----[^-]*-----END X509 CRL-----/g) ?? []);
}

/** Reads the files for each connection, so that renewed ones need no restart. */
export async function tlsOptions(tls: Tls, security: Security, roots: string | undefined): Promise<ConnectionOptions> {
  const checks = security !== 'encrypted';
  const material = {
    ...tls.options,
    ...(checks && roots && { ca: await read('sslrootcert', roots, /CERTIFICATE-----/) }),
    ...(checks && (tls.crl ?? tls.crlFolder) && { crl: await revocations(tls) }),
    ...(tls.cert && { cert: await read('sslcert', tls.cert, /CERTIFICATE-----/) }),
    ...(tls.key && { key: await read('sslkey', tls.key, /PRIVATE KEY-----/) }),
  };
  try {
    return {
      secureContext: createSecureContext(material),
      ...(!checks && { rejectUnauthorized: false }),
      ...(security === 'chain' && { checkServerIdentity: () => undefined }),
    };
  } catch (cause) {
    throw unusable('What sslcert, sslkey, sslpassword or sslcrl give', cause);
  }
}
