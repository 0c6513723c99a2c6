import { createHash } from 'node:crypto';
import type { HttpResponse } from '@sabrewing/http-messages';
import { parseContentRange, parseDate, parseEntityTag, splitUrl } from '@sabrewing/http-utils';

/** What tells one version of a resource from every other. */
export interface Version {
  /** A hash of the URL that answered, without its query: signed links change theirs each time. */
  source: string;
  /** For `If-Range`. */
  validator: string;
  coding: string;
  size?: number | undefined;
}

export const fingerprint = (text: string): string => createHash('sha256').update(text).digest('hex');

function sourceOf(url: string): string {
  const { origin, path } = splitUrl(url);
  return fingerprint(origin + path);
}

/** Only a strong validator may join ranges (RFC 9110 §13.1.5, §8.8.2.2). */
function validatorOf({ headers }: HttpResponse): string | undefined {
  const tag = headers.get('etag');
  if (tag !== undefined) return parseEntityTag(tag)?.weak === false ? tag : undefined;
  const modified = headers.get('last-modified');
  // Within the second of its last change, a file could change again and keep its date.
  const isSettled = Number(parseDate(headers.get('date'))) - Number(parseDate(modified)) >= 1000;
  return isSettled ? modified : undefined;
}

/** `undefined` if a later range could not be trusted to belong to this response. */
export function versionOf(response: HttpResponse, url: string): Version | undefined {
  const validator = validatorOf(response);
  if (response.status !== 200 || !validator || response.headers.get('accept-ranges') === 'none') return undefined;
  return {
    source: sourceOf(url),
    validator,
    coding: response.headers.get('content-encoding') ?? '',
    size: response.body.length,
  };
}

/** The whole size, if the 206 holds the very next bytes of the version. A server may have ignored `If-Range`. */
export function sizeIfContinues(
  response: HttpResponse,
  url: string,
  version: Version,
  offset: number,
): number | undefined {
  const { headers, body } = response;
  const { range, size = version.size } = parseContentRange(headers.get('content-range')) ?? {};
  const isTag = version.validator.startsWith('"');
  const fits =
    range?.start === offset &&
    (body.length ?? range.end + 1 - offset) === range.end + 1 - offset &&
    size === (version.size ?? size) &&
    sourceOf(url) === version.source &&
    (headers.get('content-encoding') ?? '') === version.coding &&
    headers.get(isTag ? 'etag' : 'last-modified') === version.validator;
  return fits ? size : undefined;
}
