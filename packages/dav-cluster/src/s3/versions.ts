import type { XmlElement } from '@sabrewing/xml-service';
import { S3Refusal } from './errors.js';
import { documentOf, fieldOf, type S3Request, type S3Response } from './transport.js';

type Send = (request: S3Request) => Promise<S3Response>;

/** An object has a version for each try of its upload, and a marker for each try of its removal: a handful. */
const MAX_ROUNDS = 100;

/** The key lacks the right, the server the feature, or the version is under Object Lock. Asking again will not help. */
export function isDeclined(error: unknown): error is S3Refusal {
  const codes = ['AccessDenied', 'InvalidRequest', 'MethodNotAllowed', 'NotImplemented', 'ObjectLocked'];
  return error instanceof S3Refusal && codes.includes(error.code);
}

async function deleteVersion(send: Send, key: string, version: string): Promise<void> {
  try {
    await documentOf(await send({ method: 'DELETE', target: `${key}?versionId=${encodeURIComponent(version)}` }));
  } catch (error) {
    if (!(error instanceof S3Refusal && ['NoSuchKey', 'NoSuchVersion'].includes(error.code))) throw error;
  }
}

/** Markers come last, so that the object stays deleted if its bytes cannot go. */
function versionsIn(listing: XmlElement, key: string): string[] {
  return ['Version', 'DeleteMarker'].flatMap((kind) =>
    listing.children.flatMap((child) =>
      typeof child !== 'string' && child.name.endsWith(`}${kind}`) && fieldOf(child, 'Key') === key
        ? (fieldOf(child, 'VersionId') ?? [])
        : [],
    ),
  );
}

/** False if the versions cannot be listed. */
async function removeListed(send: Send, key: string): Promise<boolean> {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const listing = await send({ method: 'GET', target: `?prefix=${encodeURIComponent(key)}&versions` }).then(
      documentOf,
      (error: unknown) => (isDeclined(error) ? undefined : Promise.reject(error)),
    );
    if (!listing?.name.endsWith('}ListVersionsResult')) return false;
    for (const version of versionsIn(listing, key)) await deleteVersion(send, key, version);
    if (fieldOf(listing, 'IsTruncated') !== 'true') break;
  }
  return true;
}

/** The id of the newest version or marker. Without the right to list, Amazon says 403 where there is none. */
async function newest(send: Send, key: string): Promise<string | undefined> {
  try {
    const response = await send({ method: 'HEAD', target: key });
    await documentOf(response);
    return String(response.headers['x-amz-version-id'] ?? 'null');
  } catch (error) {
    if (error instanceof S3Refusal && [403, 404].includes(error.status)) return error.marker;
    throw error;
  }
}

/** Takes the versions off from the top, each of which uncovers the next. */
async function removeInTurn(send: Send, key: string, marker: string): Promise<void> {
  await deleteVersion(send, key, marker);
  try {
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const version = await newest(send, key);
      if (version === undefined) return;
      await deleteVersion(send, key, version);
    }
  } catch (error) {
    // A lifecycle rule finds a version only under a marker.
    await documentOf(await send({ method: 'DELETE', target: key }));
    throw error;
  }
}

/** On a bucket with versioning, a DELETE only adds the marker. This removes it, and the bytes under it. */
export async function removeVersions(send: Send, key: string, marker: string): Promise<void> {
  if (!(await removeListed(send, key))) await removeInTurn(send, key, marker);
}
