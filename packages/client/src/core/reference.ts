import { encodeRawBytes, parseUrl } from '@sabrewing/http-utils';

/** Resolves a URL from a header, whose raw bytes above ASCII are one character each. */
export function resolveReference(reference: string, base: string): URL | undefined {
  const encoded = encodeRawBytes(reference);
  const url = parseUrl(encoded, base);
  if (!url) return undefined;
  url.hash = '';
  url.username = '';
  url.password = '';
  return url;
}
