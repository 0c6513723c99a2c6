import { outage } from '../errors.js';
import type { Bucket } from '../s3/bucket.js';

// PREFIX/CLUSTER-ID/layout.json holds the version, and PREFIX/CLUSTER-ID/OBJECT-ID holds bytes as they were uploaded.

const VERSION = 1;
const MARKER = 'layout.json';

/** Each new schema has a new id, so it can never name an object of another. */
export function folderOf(prefix: string, clusterId: string): string {
  return `${prefix}/${clusterId}`;
}

export function markLayout(bucket: Bucket): Promise<void> {
  return bucket.put(MARKER, Buffer.from(JSON.stringify({ version: VERSION })));
}

/** Throws unless the bucket is there and may be read. What it asks for need not exist. */
export async function reachBucket(bucket: Bucket): Promise<void> {
  await bucket.text(MARKER);
}

function versionIn(text: string | undefined): number | undefined {
  try {
    const { version }: { version?: unknown } = JSON.parse(text ?? '');
    return typeof version === 'number' ? version : undefined;
  } catch {
    return undefined;
  }
}

/** Throws unless this is the bucket that belongs to the database, in a layout that we know. */
export async function checkLayout(bucket: Bucket, folder: string): Promise<void> {
  const version = versionIn(await bucket.text(MARKER));
  if (version === undefined) {
    const advice = 'check s3.bucket and s3.prefix';
    throw outage(
      'WRONG_SETTING',
      `The bucket is not this database's, as it has no valid ${folder}/${MARKER}: ${advice}`,
    );
  }
  if (version <= VERSION) return;
  const versions = `version ${version}, and this release knows up to ${VERSION}`;
  throw outage('NEWER_FORMAT', `The layout of the bucket has ${versions}: upgrade @sabrewing/dav-cluster`);
}
