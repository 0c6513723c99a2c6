import { resolve } from 'node:path';
import { parseUrl } from '@sabrewing/http-utils';
import { z } from 'zod';
import type { Settings } from '../serve/settings.js';

// Every scalar arrives as the text that was written, so that the password 007 or the user "no" stays what it is.

const SIZES = {
  '': 1,
  b: 1,
  kb: 1e3,
  mb: 1e6,
  gb: 1e9,
  tb: 1e12,
  kib: 2 ** 10,
  mib: 2 ** 20,
  gib: 2 ** 30,
  tib: 2 ** 40,
};
const TIMES = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

const text = z.string().min(1, 'needs a value');
const flag = text
  .regex(/^(?:true|false|yes|no|on|off)$/i, 'must be true or false')
  .transform((value) => /^(?:true|yes|on)$/i.test(value));
const count = text.regex(/^[1-9]\d{0,14}$/, 'must be a whole number above 0').transform(Number);
const port = text
  .refine((value) => /^\d+$/.test(value) && Number(value) <= 65_535, 'must be a number from 0 to 65535')
  .transform(Number);
const url = text.refine((value) => parseUrl(value) !== undefined, 'must be a URL');
const sharePath = text.refine(
  (value) => !/(?:^|\/)\.\.?(?:\/|$)|\\/.test(value),
  'must be a path such as /photos, without dots or backslashes as steps',
);
// RFC 6750 §2.1. No client could send another.
const token = text.regex(/^[\w.~+/-]+=*$/, 'can hold only letters, digits and -._~+/, with any = at its end');
const pattern = text.transform((source, context) => {
  try {
    return new RegExp(source);
  } catch {
    context.addIssue({ code: 'custom', message: 'must be a regular expression' });
    return z.NEVER;
  }
});

function measure(units: Record<string, number>, message: string) {
  return text.transform((value, context) => {
    const [, number, unit = ''] = /^(\d+(?:\.\d+)?)\s?([a-z]*)$/.exec(value.toLowerCase()) ?? [];
    const result = Math.round(Number(number) * (Object.hasOwn(units, unit) ? Number(units[unit]) : Number.NaN));
    if (!Number.isSafeInteger(result)) context.addIssue({ code: 'custom', message });
    return result;
  });
}
const size = measure(SIZES, 'must be a size such as 500 MB or 2 GiB');
const duration = measure(TIMES, 'must be a time such as 30s, 5m or 1h').refine(
  (ms) => ms > 0 && ms < 2 ** 31,
  'must be above 0 and below 24 days',
);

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
    access: z.enum(['none', 'read', 'write']),
  });
  const s3 = z.strictObject({
    endpoint: url,
    bucket: text,
    region: text,
    accessKeyId: text,
    secretAccessKey: text,
    prefix: text.optional(),
    pathStyle: flag.optional(),
  });
  return section({
    version: z.literal('1', 'must be 1: a later version needs a newer Sabrewing'),
    folder: file,
    mounts: z.record(
      sharePath,
      orShort(mount, file, (folder) => ({ folder })),
    ),
    cluster: z.strictObject({
      postgres: url,
      s3,
      schema: text.optional(),
      maxConnections: count.optional(),
      timeout: duration.optional(),
      gracePeriod: duration.optional(),
    }),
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
    quota: orShort(z.array(z.strictObject({ path: sharePath, bytes: size })), size, (bytes) => [{ path: '/', bytes }]),
    cors: z.strictObject({ origins: z.array(text), credentials: flag.optional() }),
    temporaryFiles: switched(section({ patterns: z.array(pattern) })),
    depthInfinity: flag,
    browser: flag,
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
    timeouts: section({ idle: duration, headers: duration, shutdown: duration, lock: duration }),
  });
}
