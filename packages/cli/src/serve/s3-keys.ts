import { execFile } from 'node:child_process';
import { statSync } from 'node:fs';
import type { S3Credentials } from '@sabrewing/dav-cluster';
import { CommandError, reasonOf } from '../errors.js';
import { parseTextFile } from '../text-file.js';

const SECOND = 1000;
const COMMAND_TIMEOUT = 15 * SECOND;
/** How often a command is run if its keys name no end, and at the least if they do. */
const UNDATED_INTERVAL = 60 * SECOND;
const LONGEST_INTERVAL = 900 * SECOND;
/** The pause before the next try, after a command has failed. */
const RETRY_INTERVAL = 5 * SECOND;

type Warn = (message: string) => void;

/** `expires` is in milliseconds since 1970. */
interface Keys extends S3Credentials {
  expires?: number | undefined;
}

/** No message here quotes the text, which holds secrets. */
function checked(fields: Record<string, unknown>, [id, secret, token]: readonly [string, string, string]): Keys {
  const field = (name: string): string => {
    const value = fields[name];
    if (typeof value === 'string' && /^[!-~]+$/.test(value)) return value;
    throw new Error(`${name} is ${value === undefined ? 'missing' : 'not a key'}`);
  };
  return {
    accessKeyId: field(id),
    secretAccessKey: field(secret),
    sessionToken: fields[token] ? field(token) : undefined,
  };
}

/** What a `credential_process` prints. `aws sts assume-role` prints the same, under `Credentials`. */
function fromJson(text: string): Keys {
  let fields: Record<string, unknown>;
  try {
    const parsed = JSON.parse(text.trim());
    fields = { ...(parsed.Credentials ?? parsed) };
  } catch {
    throw new Error('this is not JSON');
  }
  const expires = fields.Expiration ? Date.parse(String(fields.Expiration)) : undefined;
  if (Number.isNaN(expires)) throw new Error('Expiration is not a time such as 2030-01-01T12:00:00Z');
  const token = fields.SessionToken === undefined ? 'Token' : 'SessionToken';
  return { ...checked(fields, ['AccessKeyId', 'SecretAccessKey', token]), expires };
}

/** The form of `~/.aws/credentials`. */
function fromProfile(text: string, profile: string): Keys {
  let fields: Record<string, string> | undefined;
  let inside = false;
  for (const line of text.split('\n').map((raw) => raw.replace(/(?:^|\s)[#;].*/, '').trim())) {
    const [, section] = /^\[\s*(?:profile\s+)?(.*?)\s*\]$/.exec(line) ?? [];
    if (section !== undefined) inside = section === profile;
    if (!inside) continue;
    const [, name, value = ''] = /^(\w+)\s*=\s*(.*)$/.exec(line) ?? [];
    fields = { ...fields, ...(name && { [name.toLowerCase()]: value }) };
  }
  if (!fields) throw new Error(`there is no profile [${profile}]`);
  return checked(fields, ['aws_access_key_id', 'aws_secret_access_key', 'aws_session_token']);
}

/** Reads the file now, and again whenever it has changed. If that fails, the operator is told and the last keys stay. */
export function keysFromFile(file: string, profile: string, warn: Warn): () => S3Credentials {
  const load = (): Keys =>
    parseTextFile(file, (text) => (/^\s*\{/.test(text) ? fromJson(text) : fromProfile(text, profile)));
  const versionOf = (): string => {
    try {
      const { ino, size, mtimeMs, ctimeMs } = statSync(file);
      // A disk with coarse times can hide a second change soon after the first.
      return `${ino} ${size} ${mtimeMs} ${ctimeMs} ${Math.abs(Date.now() - mtimeMs) < 3 * SECOND && performance.now()}`;
    } catch {
      return 'unreadable';
    }
  };
  let version = versionOf();
  let keys = load();
  let problem: string | undefined;
  return () => {
    const previous = version;
    version = versionOf();
    if (version === previous) return keys;
    try {
      keys = load();
      problem = undefined;
    } catch (error) {
      if (problem !== reasonOf(error)) warn(`${reasonOf(error)}. The S3 keys from before stay in use`);
      problem = reasonOf(error);
    }
    return keys;
  };
}

function runCommand([program = '', ...args]: readonly string[]): Promise<Keys> {
  return new Promise<string>((resolve, reject) => {
    const options = { timeout: COMMAND_TIMEOUT, killSignal: 'SIGKILL', windowsHide: true } as const;
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      if (typeof error.code === 'string') return reject(error);
      // Its own message would repeat the arguments, which may hold a secret.
      const said = stderr.trim().split('\n').at(-1)?.slice(0, 200);
      const end = error.killed
        ? `it took more than ${COMMAND_TIMEOUT / SECOND} s`
        : `it ended with ${error.code ?? error.signal}`;
      reject(new Error(said ? `${end}: ${said}` : end));
    });
    child.stdin?.end();
  })
    .then(fromJson)
    .catch((cause: unknown) => {
      throw new CommandError(`The credentialsCommand ${program} gave no S3 keys: ${reasonOf(cause)}`);
    });
}

/**
 * Runs the command now, and again for the first request after half of the keys' time. Requests wait for it only when
 * the keys have run out. If it fails, the operator is told and the last keys stay.
 */
export async function keysFromCommand(
  command: readonly string[],
  warn: Warn,
  now: () => number = Date.now,
): Promise<() => Promise<S3Credentials>> {
  const nextRun = ({ expires }: Keys): number =>
    now() +
    (expires === undefined
      ? UNDATED_INTERVAL
      : Math.max(Math.min((expires - now()) / 2, LONGEST_INTERVAL), SECOND / 4));
  let keys = await runCommand(command);
  let due = nextRun(keys);
  let running: Promise<void> | undefined;
  async function renew(): Promise<void> {
    try {
      keys = await runCommand(command);
      due = nextRun(keys);
    } catch (error) {
      warn(`${reasonOf(error)}. The keys from before stay in use`);
      due = now() + RETRY_INTERVAL;
    }
    running = undefined;
  }
  return async () => {
    if (now() >= due) running ??= renew();
    if (keys.expires !== undefined && now() >= keys.expires - SECOND) await running;
    return keys;
  };
}
