import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { createSecureContext } from 'node:tls';
import { CommandError, codeOf, reasonOf } from '../errors.js';
import { decodeTextFile, readTextFile } from '../text-file.js';
import type { Settings } from './settings.js';

const CHECK_MS = 1000;
/** A renewal replaces two files, so a pair that does not fit gets this many checks before anybody is told. */
const PATIENCE = 3;

const MISMATCH = 'the key does not belong to the certificate';
const PROBLEMS = new Map([
  ['ERR_OSSL_X509_KEY_VALUES_MISMATCH', MISMATCH],
  ['ERR_OSSL_PEM_NO_START_LINE', 'the certificate is not in PEM format'],
  ['ERR_OSSL_PEM_BAD_END_LINE', 'the certificate is cut short'],
  ['ERR_OSSL_UNSUPPORTED', 'the key is not in PEM format'],
  ['ERR_OSSL_BAD_DECRYPT', 'the key needs the right tls.passphrase in the config'],
]);

type Files = NonNullable<Settings['tls']>;

/** A chain and its key, as PEM text. */
export interface Certificate {
  cert: string;
  key: string;
  passphrase: string | undefined;
}

function checked(files: Files, cert: string, key: string): Certificate {
  const { passphrase } = files;
  if (!cert || !key) throw new CommandError(`${cert ? files.key : files.cert} is empty`);
  try {
    createSecureContext({ cert, key, passphrase });
    // OpenSSL takes an RSA certificate with an EC key, and then fails every handshake.
    if (!new X509Certificate(cert).checkPrivateKey(createPrivateKey({ key, passphrase }))) throw new Error(MISMATCH);
    return { cert, key, passphrase };
  } catch (cause) {
    const problem = PROBLEMS.get(codeOf(cause) ?? '') ?? reasonOf(cause);
    throw new CommandError(`Cannot use ${files.cert} with ${files.key}: ${problem}`, { cause });
  }
}

export const readCertificate = (files: Files): Certificate =>
  checked(files, readTextFile(files.cert), readTextFile(files.key));

/** Gives `undefined` for a pipe, which can be read only once. */
async function readAgain(file: string): Promise<string | undefined> {
  try {
    return (await stat(file)).isFile() ? decodeTextFile(file, await readFile(file)) : undefined;
  } catch (cause) {
    throw cause instanceof CommandError
      ? cause
      : new CommandError(`Cannot read ${file}: ${reasonOf(cause)}`, { cause });
  }
}

/** What hears of a certificate's files. */
export interface CertificateListener {
  renewed(certificate: Certificate, files: Files): void;
  failed(reason: string): void;
}

/** Follows the files by their content: change events miss a link that is pointed elsewhere, and a network disk. */
export class CertificateWatch {
  #files: Files;
  #inUse: Certificate;
  readonly #listener: CertificateListener;
  #seen = { state: '', times: 0 };
  #stopped = false;

  constructor(files: Files, inUse: Certificate, listener: CertificateListener) {
    this.#files = files;
    this.#inUse = inUse;
    this.#listener = listener;
    void this.#follow();
  }

  /** Reads these files now, or throws. Gives a function that puts them to use, and follows them from then on. */
  async prepare(files: Files): Promise<() => void> {
    const certificate = checked(files, ...(await this.#read(files)));
    return () => this.#use(files, certificate);
  }

  stop(): void {
    this.#stopped = true;
  }

  async #read(files: Files): Promise<[string, string]> {
    const [cert, key] = await Promise.all([readAgain(files.cert), readAgain(files.key)]);
    return [cert ?? this.#inUse.cert, key ?? this.#inUse.key];
  }

  #use(files: Files, certificate: Certificate): void {
    const changed = certificate.cert !== this.#inUse.cert || certificate.key !== this.#inUse.key;
    if (changed) this.#listener.renewed(certificate, files);
    this.#files = files;
    this.#inUse = certificate;
  }

  async #follow(): Promise<void> {
    for (;;) {
      await sleep(CHECK_MS, undefined, { ref: false });
      const files = this.#files;
      const found = await this.#read(files).catch(reasonOf);
      if (this.#stopped) return;
      if (files === this.#files) this.#consider(found);
    }
  }

  /** `found` is the two texts, or why they cannot be read. */
  #consider(found: [string, string] | string): void {
    const state = String(found);
    const times = state === this.#seen.state ? this.#seen.times + 1 : 1;
    this.#seen = { state, times };
    // Not at first sight: a chain that is half written can be valid.
    if (times === 1 || times > PATIENCE || state === String([this.#inUse.cert, this.#inUse.key])) return;
    try {
      if (typeof found === 'string') throw new CommandError(found);
      this.#use(this.#files, checked(this.#files, ...found));
    } catch (error) {
      if (times === PATIENCE) this.#listener.failed(reasonOf(error));
    }
  }
}
