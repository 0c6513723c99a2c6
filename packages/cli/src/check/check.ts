import { X509Certificate } from 'node:crypto';
import { existsSync } from 'node:fs';
import { inspectFolder, memoryBackend } from '@sabrewing/dav-server';
import { HttpResponse } from '@sabrewing/http-messages';
import { CommandError, codeOf, oneLine, reasonOf } from '../errors.js';
import { counted } from '../remote/terminal.js';
import { readCertificate } from '../serve/certificate.js';
import { clusterFor } from '../serve/cluster.js';
import { requireLoginBeyondLoopback, warnOfClearPasswords } from '../serve/exposure.js';
import { readSettings, type ServeFlags } from '../serve/flags.js';
import { listen } from '../serve/listen.js';
import { type Logins, readLogins } from '../serve/logins.js';
import { Output } from '../serve/output.js';
import type { Settings } from '../serve/settings.js';
import { openShare } from '../serve/share.js';
import { foldersOf, openStorage } from '../serve/storage.js';

const SOON_MS = 14 * 86_400_000;

/** Prints each finding once, and goes on after a problem. */
class Findings extends Output {
  problems = 0;
  readonly #said = new Set<string>();

  override readonly warn = (message: string): void => this.#say('warning', message);

  problem(message: string): void {
    this.problems++;
    this.#say('problem', message);
  }

  async step<T>(work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      this.problem(reasonOf(error));
      return undefined;
    }
  }

  #say(kind: string, message: string): void {
    if (!this.#said.has(message)) process.stdout.write(`${kind}: ${oneLine(message)}\n`);
    this.#said.add(message);
  }
}

function checkCertificate(tls: NonNullable<Settings['tls']>, findings: Findings): void {
  const until = new Date(new X509Certificate(readCertificate(tls).cert).validTo);
  const left = until.getTime() - Date.now();
  if (left <= 0) findings.problem(`${tls.cert} expired on ${until.toISOString()}`);
  else if (left < SOON_MS) findings.warn(`${tls.cert} expires on ${until.toISOString()}`);
}

/** A port that is taken is no problem by itself: most likely, the server that this is about has it. */
async function checkPort(settings: Settings, findings: Findings): Promise<void> {
  try {
    await (await listen(async () => new HttpResponse(503), settings, undefined, findings)).close({ grace: 0 });
  } catch (error) {
    if (!(error instanceof Error) || codeOf(error.cause) !== 'EADDRINUSE') throw error;
    findings.warn(`Port ${settings.port ?? 8080} is in use`);
  }
}

/** Tells whether all folders are there and can be opened. */
async function checkFolders(settings: Settings, findings: Findings): Promise<boolean> {
  const before = findings.problems;
  let all = true;
  const named = settings.folder !== undefined || settings.mounts !== undefined;
  for (const { folder, stateDir, readOnly } of foldersOf(settings).values()) {
    if (!named && !existsSync(folder)) {
      findings.warn(`${folder} would be created`);
      all = false;
      continue;
    }
    await findings.step(() => {
      const report = inspectFolder(folder, {
        stateDir,
        readOnly: settings.readOnly || readOnly,
        blocking: settings.blocking,
      });
      for (const line of report.problems) findings.problem(line);
      for (const line of report.warnings) findings.warn(line);
    });
  }
  return all && findings.problems === before;
}

async function checkCluster(cluster: NonNullable<Settings['cluster']>, findings: Findings): Promise<void> {
  const backend = await clusterFor(cluster, findings);
  try {
    for (const line of await backend.inspect()) findings.warn(line);
  } finally {
    await backend.close();
  }
}

/** Puts a server together, on the folders if they can be read, and else on memory. */
async function checkPlugins(
  settings: Settings,
  logins: Logins | undefined,
  real: boolean,
  findings: Findings,
): Promise<void> {
  const silent = Object.assign(new Output(), { warn: () => {} });
  const storage = real
    ? await openStorage({ ...settings, readOnly: true }, silent)
    : { backend: memoryBackend(), description: '' };
  await (await openShare(settings, logins, findings, storage)).close();
}

export async function check(folder: string | undefined, flags: ServeFlags): Promise<void> {
  const findings = new Findings();
  const settings = (await findings.step(() => readSettings(folder, flags)))?.settings;
  if (settings) {
    const { tls, cluster } = settings;
    const logins = await findings.step(() => {
      const read = readLogins(settings, findings);
      requireLoginBeyondLoopback(settings, read);
      warnOfClearPasswords(settings, read, findings);
      return read;
    });
    const hasLogins = findings.problems === 0;
    if (tls) await findings.step(() => checkCertificate(tls, findings));
    await findings.step(() => checkPort(settings, findings));
    const readable = await findings.step(() => checkFolders(settings, findings));
    if (cluster) await findings.step(() => checkCluster(cluster, findings));
    if (hasLogins) await findings.step(() => checkPlugins(settings, logins, readable === true && !cluster, findings));
  }
  await findings.flush();
  if (findings.problems > 0) throw new CommandError(`Found ${counted(findings.problems, 'problem')}`);
  process.stdout.write('No problem found\n');
}
