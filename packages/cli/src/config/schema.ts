import { resolve } from 'node:path';
import { z } from 'zod';
import type { Settings } from '../serve/settings.js';
import { clusterSchema } from './cluster-schema.js';
import { age, count, duration, flag, pattern, port, sharePath, size, text, token, url } from './values.js';

/** A section that may also be written as one value. Unlike a union, this keeps errors at the key that is wrong. */
function orShort<Long extends z.ZodType, Short extends z.ZodType>(
  long: Long,
  short: Short,
  expand: (value: z.output<Short>) => z.output<Long> | undefined,
) {
  return z.unknown().transform((input, context) => {
    const brief = typeof input === 'string' ? short.safeParse(input) : undefined;
    if (brief?.success) return expand(brief.data);
    const full = brief ?? long.safeParse(input);
    if (full.success) return full.data as z.output<Long>;
    for (const issue of full.error.issues) context.addIssue({ ...issue });
    return z.NEVER;
  });
}

const section = <Shape extends z.ZodRawShape>(shape: Shape) => z.strictObject(shape).partial();
const switched = <Long extends z.ZodObject>(long: Long) =>
  orShort(long, flag, (on) => (on ? long.parse({}) : undefined));

/** The config file's shape. Files and folders in it are relative to `base`. */
export function configSchema(base: string): z.ZodType<Settings> {
  const file = text.transform((value) => resolve(base, value));
  const mount = z.strictObject({ folder: file, stateDir: file.optional(), readOnly: flag.optional() });
  const user = section({ password: text, hash: text, token, home: sharePath, quota: size }).refine(
    ({ password, hash }) => password === undefined || hash === undefined,
    'takes a password or a hash, not both',
  );
  const rule = z.strictObject({
    path: sharePath,
    users: z.array(text).optional(),
    access: z.enum(['none', 'add', 'read', 'write']),
  });
  const share = z.strictObject({ collection: text, users: z.array(text), access: z.enum(['read', 'write']) });
  const collections = switched(section({ shares: z.array(share), maxItemBytes: size, maxImportBytes: size }));
  return section({
    version: z.literal('1', 'must be 1: a later version needs a newer Sabrewing'),
    folder: file,
    mounts: z.record(
      sharePath,
      orShort(mount, file, (folder) => ({ folder })),
    ),
    cluster: clusterSchema,
    stateDir: file,
    readOnly: flag,
    fsync: flag,
    blocking: flag,
    host: text,
    port,
    prefix: sharePath,
    publicUrl: url,
    trustProxy: flag,
    allowedHosts: z.array(text),
    tls: z.strictObject({ cert: file, key: file, passphrase: text.optional() }),
    http2: flag,
    allowAnonymous: flag,
    anonymous: z.enum(['none', 'read', 'write']),
    auth: z.enum(['basic', 'digest']),
    realm: text,
    users: z.record(
      text,
      orShort(user, text, (password) => ({ password })),
    ),
    htpasswd: file,
    htdigest: file,
    homes: switched(section({ folder: sharePath, shared: z.array(sharePath) })),
    rules: z.array(rule),
    askLogin: z.enum(['auto', 'always', 'never']),
    hide: z.array(text),
    quota: orShort(z.array(z.strictObject({ path: sharePath, bytes: size })), size, (bytes) => [{ path: '/', bytes }]),
    cors: z.strictObject({ origins: z.array(text), credentials: flag.optional() }),
    temporaryFiles: switched(section({ patterns: z.array(pattern) })),
    sync: flag,
    calendars: collections,
    contacts: collections,
    history: switched(
      section({
        keep: age,
        maxBytes: size,
        purge: z.union([flag, z.array(text)], 'must be true, false or a list of users'),
      }),
    ),
    metrics: switched(section({ users: z.array(text) })),
    depthInfinity: flag,
    browser: flag,
    links: flag,
    compression: flag,
    log: z.enum(['text', 'json', 'none']),
    health: text,
    limits: section({
      maxXmlBytes: size,
      maxXmlDepth: count,
      maxXmlNodes: count,
      maxRanges: count,
      maxProperties: count,
      maxPropertyBytes: size,
    }),
    timeouts: section({ idle: duration, headers: duration, keepAlive: duration, shutdown: duration, lock: duration }),
  });
}
