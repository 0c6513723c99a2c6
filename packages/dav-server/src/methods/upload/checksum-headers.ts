import type { HttpRequest } from '@sabrewing/http-messages';
import { getHeaderValues } from '@sabrewing/http-utils';
import { DavError } from '../../errors.js';
import { type Algorithm, DIGEST_BYTES } from './hashes.js';

/** One checksum that a client gave. */
export interface Checksum {
  header: 'Content-MD5' | 'Content-Digest' | 'Repr-Digest' | 'OC-Checksum';
  algorithm: Algorithm;
  value: Buffer;
}

/** RFC 9530 §7.2. */
const DIGEST_NAMES = new Map<string, Algorithm>([
  ['sha-512', 'sha512'],
  ['sha-256', 'sha256'],
  ['sha', 'sha1'],
  ['md5', 'md5'],
  ['adler', 'adler32'],
]);

const OWNCLOUD_NAMES = new Map<string, Algorithm>([
  ['sha3-256', 'sha3-256'],
  ['sha512', 'sha512'],
  ['sha256', 'sha256'],
  ['sha1', 'sha1'],
  ['md5', 'md5'],
  ['adler32', 'adler32'],
]);

const fromBase64 = (text: string | undefined): Buffer | undefined =>
  text !== undefined && /^[A-Za-z\d+/]*={0,2}$/.test(text) ? Buffer.from(text, 'base64') : undefined;

const fromHex = (text: string): Buffer | undefined =>
  text.length % 2 === 0 && /^[\da-f]*$/i.test(text) ? Buffer.from(text, 'hex') : undefined;

function checksum(header: Checksum['header'], algorithm: Algorithm, value: Buffer | undefined, form: string): Checksum {
  if (value?.length === DIGEST_BYTES[algorithm]) return { header, algorithm, value };
  throw new DavError(400, `${header} is malformed: ${algorithm} needs ${DIGEST_BYTES[algorithm]} bytes ${form}`);
}

/** RFC 1864 says base64. Hex cannot be mistaken for that, and scripts send it. */
function parseContentMd5(text: string): Checksum[] {
  return getHeaderValues(text).map((value) =>
    checksum('Content-MD5', 'md5', value.length === 32 ? fromHex(value) : fromBase64(value), 'in base64'),
  );
}

/** A dictionary of byte sequences (RFC 8941 §3.2). */
function parseDigests(header: Checksum['header'], text: string): Checksum[] {
  return getHeaderValues(text).flatMap((member) => {
    const [, name, value = ''] = /^([a-z*][\w.*-]*)=(.+)$/is.exec(member) ?? [];
    if (name === undefined) throw new DavError(400, `${header} is malformed: it must look like sha-256=:BASE64:`);
    const algorithm = DIGEST_NAMES.get(name.toLowerCase());
    const bytes = fromBase64(/^:([^:]*):(?:;|$)/.exec(value)?.[1]);
    return algorithm ? checksum(header, algorithm, bytes, 'in base64, between colons') : [];
  });
}

function parseOwnCloud(text: string): Checksum[] {
  return (text.match(/[^\s,]+/g) ?? []).flatMap((member) => {
    const [, name, value = ''] = /^([\w-]+):(.+)$/.exec(member) ?? [];
    if (name === undefined) throw new DavError(400, 'OC-Checksum is malformed: it must look like SHA1:HEX');
    const algorithm = OWNCLOUD_NAMES.get(name.toLowerCase());
    // The desktop clients write Adler-32 as a number, without leading zeros.
    const hex = algorithm === 'adler32' ? value.padStart(8, '0') : value;
    return algorithm ? checksum('OC-Checksum', algorithm, fromHex(hex), 'in hex') : [];
  });
}

/** All that a request's headers give. Unknown algorithms are left out (RFC 9530 §2), and a malformed value is a 400. */
export function checksumsOf({ headers }: HttpRequest): Checksum[] {
  const found: Checksum[] = [];
  const md5 = headers.get('content-md5');
  if (md5) found.push(...parseContentMd5(md5));
  const content = headers.get('content-digest');
  if (content) found.push(...parseDigests('Content-Digest', content));
  const representation = headers.get('repr-digest');
  if (representation) found.push(...parseDigests('Repr-Digest', representation));
  const ownCloud = headers.get('oc-checksum');
  if (ownCloud) found.push(...parseOwnCloud(ownCloud));
  return found;
}
