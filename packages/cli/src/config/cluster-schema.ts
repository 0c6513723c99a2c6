import { z } from 'zod';
import type { ClusterSettings } from '../serve/cluster-settings.js';
import { count, duration, flag, text, url } from './values.js';

const s3 = z.strictObject({
  endpoint: url,
  bucket: text,
  region: text,
  accessKeyId: text,
  secretAccessKey: text,
  prefix: text.optional(),
  pathStyle: flag.optional(),
});

/** The `cluster` section of the config file. */
export const clusterSchema: z.ZodType<ClusterSettings> = z.strictObject({
  postgres: url,
  s3,
  schema: text.optional(),
  maxConnections: count.optional(),
  timeout: duration.optional(),
  gracePeriod: duration.optional(),
});
