import { ClusterError, invalid } from './errors.js';
import { type Database, resolveDatabase } from './postgres/connecting/database.js';

/** What requests to S3 are signed with. */
export interface S3Credentials {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string | undefined;
}

/** The bucket. Give either the two keys or `credentials`: they are never looked for anywhere else. */
export interface S3Options {
  /** Such as `https://s3.eu-west-1.amazonaws.com`. There is no default. */
  endpoint: string | URL;
  /** It must exist. */
  bucket: string;
  /** `us-east-1` by default. */
  region?: string | undefined;
  accessKeyId?: string | undefined;
  secretAccessKey?: string | undefined;
  sessionToken?: string | undefined;
  /** For keys that change. It is called for every request, so it should keep them until they expire. */
  credentials?: (() => S3Credentials | Promise<S3Credentials>) | undefined;
  /** The folder in the bucket that holds all objects. `sabrewing` by default. */
  prefix?: string | undefined;
  /** True by default. With false, the bucket's name goes in front of the endpoint's host. */
  pathStyle?: boolean | undefined;
}

/** Options of `clusterBackend`. Times are in milliseconds. */
export interface ClusterOptions {
  /** A URL or a keyword string, as psql takes them. The database must exist. */
  postgres: string | URL;
  /**
   * Gives `sslmode` the meanings that it has for psql, where `require` checks no certificate and `prefer` does without
   * TLS if it must. By default, every mode that asks for TLS is checked as `verify-full`.
   */
  psqlSslModes?: boolean | undefined;
  s3: S3Options;
  /** The PostgreSQL schema that holds this share. `sabrewing` by default. */
  schema?: string | undefined;
  /** This node's connections to PostgreSQL: half for transactions and half for reads. 20 by default. */
  maxConnections?: number | undefined;
  /** How long a service, or a node that holds a transaction, may stay silent. 20 seconds by default. */
  timeout?: number | undefined;
  /** How long an object is kept after its last use. 24 hours by default. */
  gracePeriod?: number | undefined;
  /** The pause between the collector's runs. One minute by default; with `false`, it runs only when called. */
  collectInterval?: number | false | undefined;
  /** WebDAV locks in the whole cluster. 100,000 by default. */
  maxLocks?: number | undefined;
  /** Nonces in the replay store. 250,000 by default. */
  maxNonces?: number | undefined;
  /** Gets what fails outside any request, such as a run of the collector. It writes to standard error by default. */
  onError?: ((error: unknown) => void) | undefined;
  /** Gets a line about a setting that deserves a look. By default `onError` gets it, as a `ClusterError`. */
  onWarning?: ((message: string) => void) | undefined;
}

export interface S3Settings {
  /** The bucket's URL, with a slash at its end. */
  url: URL;
  bucket: string;
  region: string;
  prefix: string;
  credentials(): S3Credentials | Promise<S3Credentials>;
}

export interface Settings {
  postgres: Database;
  s3: S3Settings;
  schema: string;
  maxConnections: number;
  timeout: number;
  gracePeriod: number;
  collectInterval: number | false;
  maxLocks: number;
  maxNonces: number;
  onError(error: unknown): void;
  onWarning(message: string): void;
}

const DAY = 86_400_000;

function text(name: string, value: unknown, pattern: RegExp, rule: string): string {
  if (typeof value !== 'string' || !pattern.test(value)) throw invalid(name, rule);
  return value;
}

function whole(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw invalid(name, `a whole number from ${least} to ${most}`);
}

function urlOf(name: string, value: string | URL, scheme: RegExp, rule: string): URL {
  if (!scheme.test(String(value)) || !URL.canParse(String(value))) throw invalid(name, rule);
  return new URL(value);
}

export function checkedCredentials(given: { [Name in keyof S3Credentials]?: string | undefined }): S3Credentials {
  const key = (name: keyof S3Credentials): string =>
    text(`s3.${name}`, given[name], /^[!-~](?:[ -~]*[!-~])?$/, 'ASCII text, with no space or line end around it');
  return {
    accessKeyId: key('accessKeyId'),
    secretAccessKey: key('secretAccessKey'),
    sessionToken: given.sessionToken ? key('sessionToken') : undefined,
  };
}

function credentialsOf(s3: S3Options): S3Settings['credentials'] {
  const hasKeys = s3.accessKeyId !== undefined || s3.secretAccessKey !== undefined;
  if (!hasKeys && typeof s3.credentials === 'function') return s3.credentials;
  if (!hasKeys || s3.credentials !== undefined) {
    throw invalid('s3', 'given either accessKeyId and secretAccessKey, or a credentials function');
  }
  const fixed = checkedCredentials(s3);
  return () => fixed;
}

function resolveS3(s3: S3Options): S3Settings {
  if (typeof s3 !== 'object' || s3 === null) throw invalid('s3', 'an object with endpoint, bucket and credentials');
  const rule = 'an http or https URL with no login or query, such as https://s3.eu-west-1.amazonaws.com';
  const url = urlOf('s3.endpoint', s3.endpoint, /^https?:\/\/[^/@?#][^@?#]*$/i, rule);
  const bucket = text('s3.bucket', s3.bucket, /^[a-z\d][\w.-]{1,254}$/i, 'the name of a bucket');
  url.pathname = url.pathname.replace(/\/?$/, '/');
  if (s3.pathStyle === false) {
    const host = `${bucket}.${url.hostname}`;
    url.hostname = host;
    if (url.hostname !== host) throw invalid('s3.pathStyle', 'true where the bucket cannot be part of the host name');
  } else url.pathname += `${bucket}/`;
  const folders = /^(?=.{1,512}$)[\w-][\w.-]*(?:\/[\w-][\w.-]*)*\/?$/;
  const prefix = text('s3.prefix', s3.prefix ?? 'sabrewing', folders, 'names of letters, digits, "_", "-" and "."');
  return {
    url,
    bucket,
    region: text('s3.region', s3.region ?? 'us-east-1', /^[\w.-]+$/, 'the name of a region'),
    prefix: prefix.replace(/\/$/, ''),
    credentials: credentialsOf(s3),
  };
}

export function resolveOptions(options: ClusterOptions): Settings {
  const { schema = 'sabrewing', collectInterval = 60_000 } = options;
  const onError = options.onError ?? ((error) => console.error(error));
  const onWarning = options.onWarning ?? ((message) => onError(new ClusterError('WRONG_SETTING', message)));
  const schemaRule = 'up to 63 small letters, digits and "_", and not start with a digit or "pg_"';
  return {
    postgres: resolveDatabase(options.postgres, { psqlSslModes: options.psqlSslModes === true, warn: onWarning }),
    s3: resolveS3(options.s3),
    schema: text('schema', schema, /^(?!pg_)[a-z_][a-z\d_]{0,62}$/, schemaRule),
    maxConnections: whole('maxConnections', options.maxConnections ?? 20, 2, 10_000),
    timeout: whole('timeout', options.timeout ?? 20_000, 100, DAY / 24),
    gracePeriod: whole('gracePeriod', options.gracePeriod ?? DAY, 100, 3650 * DAY),
    collectInterval: collectInterval !== false && whole('collectInterval', collectInterval, 10, 7 * DAY),
    maxLocks: whole('maxLocks', options.maxLocks ?? 100_000, 1, 10_000_000),
    maxNonces: whole('maxNonces', options.maxNonces ?? 250_000, 1, 1_000_000_000),
    onError,
    onWarning,
  };
}
