import { X509Certificate } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RunningServer } from '@sabrewing/http-messages/node';
import { CommandError, reasonOf } from '../errors.js';
import { describeAccess } from './access-summary.js';
import { type Certificate, CertificateWatch } from './certificate.js';
import { requireLoginBeyondLoopback, warnOfClearPasswords } from './exposure.js';
import type { Reading } from './flags.js';
import { type Logins, readLogins } from './logins.js';
import type { Output } from './output.js';
import { planReload } from './reload-plan.js';
import { createExposureCheck } from './secret-files.js';
import type { Settings } from './settings.js';
import type { Share } from './share.js';

const SETTLE_MS = 200;
const MAX_SETTLE_ROUNDS = 25;

/** A server that has started. */
export interface Running {
  server: RunningServer;
  share: Share;
  reading: Reading;
  logins: Logins | undefined;
  certificate: Certificate | undefined;
  /** Reads the config file again, and puts the same flags over it. */
  read(): Promise<Reading>;
}

/** Reads the settings once their file has stood still for a moment, so that a writer that is at work can finish. */
async function readSettled(file: string | undefined, read: () => Promise<Reading>): Promise<Reading> {
  if (file === undefined) return read();
  const version = async (): Promise<string> => {
    // If it is missing, reading it says so.
    const stats = await stat(file).catch(() => undefined);
    if (stats && !stats.isFile()) throw new CommandError(`${file} is not a file that can be read again`);
    return `${stats?.ino} ${stats?.size} ${stats?.mtimeMs}`;
  };
  for (let round = 0; round < MAX_SETTLE_ROUNDS; round++) {
    const before = await version();
    await sleep(SETTLE_MS);
    const reading = read();
    await reading.catch(() => {});
    if ((await version()) === before) return reading;
  }
  throw new CommandError(`${file} is still being written`);
}

/** Keeps a running server up to date: its certificate by itself, and its settings when asked. */
export class Reloader {
  readonly #running: Running;
  readonly #output: Output;
  readonly #exposed: (file: string | undefined) => string | undefined;
  readonly #watch: CertificateWatch | undefined;
  #inForce: Reading & { logins: Logins | undefined };

  constructor(running: Running, output: Output) {
    const { reading, logins, certificate } = running;
    const { tls } = reading.settings;
    this.#running = running;
    this.#output = output;
    this.#inForce = { ...reading, logins };
    this.#exposed = createExposureCheck(reading.settings);
    this.#watch =
      tls &&
      certificate &&
      new CertificateWatch(tls, certificate, {
        renewed: (renewed, { key }) => this.#renew(renewed, key),
        failed: (reason) => output.warn(`${reason}. The certificate from before stays in use`),
      });
  }

  /** Says who can read and write. Never rejects. */
  async summarize(): Promise<void> {
    const { settings, logins } = this.#inForce;
    await describeAccess(settings, logins, this.#running.share.storage.backend).then(
      (access) => this.#tell({ access }, ...access),
      this.#output.error,
    );
  }

  /** Puts all of the new settings in force that can be, or none. Never rejects. */
  async reload(): Promise<void> {
    try {
      const waiting = await this.#apply();
      this.#tell({ reloaded: true, needsRestart: waiting }, 'Reloaded the settings');
      if (waiting.length > 0) this.#output.warn(`These changes need a restart: ${waiting.join(', ')}`);
    } catch (error) {
      this.#output.warn(`Not reloaded: ${reasonOf(error)}. The settings from before stay in force`);
      return;
    }
    await this.summarize();
  }

  stop(): void {
    this.#watch?.stop();
  }

  async #apply(): Promise<string[]> {
    const { share, reading: start, read } = this.#running;
    const next = await readSettled(start.settings.config, read);
    const { settings, waiting } = planReload(start.settings, this.#inForce, next);
    this.#requireHidden(settings);
    const useCertificate = settings.tls && (await this.#watch?.prepare(settings.tls));
    const logins = readLogins(settings, this.#output);
    if (this.#inForce.logins && !logins)
      throw new CommandError('No login is left. Serving without one needs a restart');
    requireLoginBeyondLoopback(settings, logins);

    share.apply(settings, logins);
    this.#inForce = { config: next.config, settings, logins };
    useCertificate?.();
    warnOfClearPasswords(settings, logins, this.#output);
    return waiting;
  }

  #requireHidden({ config, htpasswd, htdigest, tls }: Settings): void {
    // A key that a renewal has moved is warned of, and must not hold up the removal of a user.
    const key = tls?.key === this.#inForce.settings.tls?.key ? undefined : tls?.key;
    for (const file of [config, htpasswd, htdigest, key]) {
      const location = this.#exposed(file);
      if (location) throw new CommandError(`${location} lies in the share, and hiding it there needs a restart`);
    }
  }

  #renew(certificate: Certificate, keyFile: string): void {
    this.#running.server.renewCertificate(certificate);
    const validTo = new Date(new X509Certificate(certificate.cert).validTo).toISOString();
    this.#tell({ certificate: 'renewed', validTo }, `Using a new certificate, valid until ${validTo}`);
    const location = this.#exposed(keyFile);
    if (location)
      this.#output.warn(`The new key ${location} lies in the share, and is not hidden there until a restart`);
  }

  /** Writes to the log in its format or, where there is none, to standard error. */
  #tell(record: object, ...lines: string[]): void {
    const { log } = this.#inForce.settings;
    const write = log === 'none' ? this.#output.note : this.#output.log;
    for (const line of log === 'json' ? [JSON.stringify(record)] : lines) write(line);
  }
}
