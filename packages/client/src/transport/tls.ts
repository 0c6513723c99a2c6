import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { SecureContext, SecureVersion } from 'node:tls';
import { isUint8Array } from 'node:util/types';
import { type Check, either, FLAG, LOCATION, listOf, oneOf, shape, TEXT } from '../core/checks.js';
import { ConfigError, codeOf, messageOf } from '../core/errors.js';
import { nodeTls } from './builtins.js';

/** PEM text, bytes, or the path or `file:` URL of a file. */
export type TlsSource = string | Uint8Array | URL;

/** How servers are checked, and how the client proves who it is. Files are read when the option is given. */
export interface TlsOptions {
  /** `false` accepts any certificate, and so any eavesdropper. */
  verify?: boolean | undefined;
  /** The authorities to trust, in place of Node's. */
  ca?: TlsSource | readonly TlsSource[] | undefined;
  /** The client's certificate, with its chain. Like any credential, it is shown only to the call's own origin. */
  cert?: TlsSource | undefined;
  /** Its private key, if `cert` does not hold that too. */
  key?: TlsSource | undefined;
  /** Both as PKCS #12. */
  pfx?: TlsSource | undefined;
  passphrase?: string | undefined;
  /** The name to ask for and to verify at the call's own origin, in place of the URL's. */
  servername?: string | undefined;
  minVersion?: SecureVersion | undefined;
}

const PEM = either(LOCATION, [isUint8Array, 'bytes']);

export const TLS_CHECK: Check = shape('tls', {
  verify: FLAG,
  ca: either(PEM, listOf(PEM)),
  cert: PEM,
  key: PEM,
  pfx: PEM,
  passphrase: TEXT,
  servername: TEXT,
  minVersion: oneOf('TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'),
});

export interface TlsSettings {
  context: SecureContext;
  verify: boolean;
  servername: string | undefined;
  /** Equal for equal options, so that they share connections. It holds nothing of a key. */
  id: string;
  /** Whether it has a client certificate. */
  identifies: boolean;
  /** The same trust, for another origin. */
  anonymous(): TlsSettings;
}

/** Editors on Windows save PEM with a byte order mark or as UTF-16, which OpenSSL does not read. */
function normalise(bytes: Buffer): Buffer {
  const mark = bytes.subarray(0, 2).toString('hex');
  const text = new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8').decode(bytes);
  return Buffer.from(text.replace(/\r\n?/g, '\n'));
}

function read(name: string, source: TlsSource): Buffer {
  if (isUint8Array(source) || (typeof source === 'string' && source.includes('-----BEGIN'))) return Buffer.from(source);
  try {
    return readFileSync(source);
  } catch (error) {
    // Not the path or the cause: it may be a key that lost its first line.
    throw new ConfigError(
      'INVALID_OPTION',
      `tls.${name} is neither PEM nor a file that can be read (${codeOf(error)})`,
    );
  }
}

function readPem(name: string, source: TlsSource): Buffer {
  const pem = normalise(read(name, source));
  if (pem.includes('-----BEGIN')) return pem;
  throw new ConfigError('INVALID_OPTION', `tls.${name} is not in PEM form: it has no "-----BEGIN" line`);
}

export function toTlsSettings(options: TlsOptions): TlsSettings {
  const { verify = true, servername, passphrase, minVersion } = options;
  const ca = options.ca === undefined ? undefined : [options.ca].flat().map((source) => readPem('ca', source));
  const cert = options.cert === undefined ? undefined : readPem('cert', options.cert);
  const key = options.key === undefined ? cert : readPem('key', options.key);
  const pfx = options.pfx === undefined ? undefined : read('pfx', options.pfx);
  if (key && !cert) throw new ConfigError('INVALID_OPTION', 'tls.key needs tls.cert');
  let context: SecureContext;
  try {
    context = nodeTls.createSecureContext({ ca, cert, key, pfx, passphrase, minVersion });
  } catch (cause) {
    const advice = 'Check that the key belongs to the certificate, and the passphrase to the key';
    throw new ConfigError('INVALID_OPTION', `The tls option cannot be used (${messageOf(cause)}). ${advice}`, {
      cause,
    });
  }
  const facts = [
    verify,
    servername,
    minVersion,
    [ca ?? [], cert ?? [], pfx ?? []].map((part) => [part].flat().map((bytes) => bytes.toString('base64'))),
  ];
  const identifies = cert !== undefined || pfx !== undefined;
  let anonymous: TlsSettings | undefined;
  const settings: TlsSettings = {
    context,
    verify,
    servername,
    identifies,
    id: createHash('sha256').update(JSON.stringify(facts)).digest('hex'),
    anonymous() {
      anonymous ??= identifies || servername ? toTlsSettings({ verify, ca, minVersion }) : settings;
      return anonymous;
    },
  };
  return settings;
}
