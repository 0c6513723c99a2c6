import { resolve } from 'node:path';
import { z } from 'zod';
import type { ClusterSettings } from '../serve/cluster-settings.js';
import { count, duration, flag, text, url } from './values.js';

function checkKeys(s3: ClusterSettings['s3'], context: z.RefinementCtx): void {
  const problem = (key: string, message: string): void => context.addIssue({ code: 'custom', path: [key], message });
  const [source, second] = (
    ['credentialsFile', 'credentialsCommand', 'accessKeyId', 'secretAccessKey', 'sessionToken'] as const
  ).filter((key) => s3[key] !== undefined);
  if (source === 'credentialsFile' || source === 'credentialsCommand') {
    if (second) problem(second, `cannot be given together with ${source}`);
  } else {
    for (const key of ['accessKeyId', 'secretAccessKey'] as const)
      if (s3[key] === undefined) problem(key, 'is missing');
  }
  if (s3.profile !== undefined && source !== 'credentialsFile') problem('profile', 'needs a credentialsFile');
}

/** The `cluster` section of the config file. A file in it is relative to `base`. */
export function clusterSchemaIn(base: string): z.ZodType<ClusterSettings> {
  const s3 = z.strictObject({
    endpoint: url,
    bucket: text,
    region: text,
    accessKeyId: text.optional(),
    secretAccessKey: text.optional(),
    sessionToken: text.optional(),
    credentialsFile: text.transform((value) => resolve(base, value)).optional(),
    profile: text.optional(),
    credentialsCommand: z.array(text).min(1, 'needs a program').optional(),
    prefix: text.optional(),
    pathStyle: flag.optional(),
  });
  return z.strictObject({
    // Not every URL that psql takes is one for `URL`. The backend checks it.
    postgres: text,
    psqlSslModes: flag.optional(),
    s3: s3.superRefine(checkKeys),
    schema: text.optional(),
    maxConnections: count.optional(),
    timeout: duration.optional(),
    gracePeriod: duration.optional(),
  });
}

/** The same, with files relative to the working directory. */
export const clusterSchema: z.ZodType<ClusterSettings> = clusterSchemaIn('.');
