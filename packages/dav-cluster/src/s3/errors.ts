import { type ClusterErrorCode, noRoom, outage, unreachable } from '../errors.js';

/** Amazon has no such error, so each server has a code of its own. With 429 or 503, a quota is one of requests. */
const FULL_CODES = /Quota.*(?:Exceed|Reach)|(?:Storage|Disk|Bucket)Full|Insufficient(?:Capacity|Storage)|StorageLimit/i;
/** Some, such as Garage, say `AccessDenied`, and the rest only in words. */
const FULL_MESSAGES = /quota (?:is |has been )?(?:reached|exceeded)|storage (?:cap|limit) (?:exceeded|reached)/i;

/** S3 answered with an error, or with something that makes no sense. */
export class S3Refusal extends Error {
  override readonly name = 'S3Refusal';
  readonly status: number;
  /** S3's own message is dropped: it can quote the signed request, with its session token. */
  readonly code: string;
  /** Whether it says that there is no room. */
  readonly full: boolean;
  /** The version id of the delete marker that hides the object, if that is the reason. */
  readonly marker: string | undefined;

  constructor(
    status: number,
    code: string | undefined,
    details: { message?: string | undefined; marker?: string | undefined } = {},
  ) {
    const plain = code !== undefined && /^[\w.]{1,64}$/.test(code) ? code : 'with no error code';
    super(`${status} ${plain}`);
    this.status = status;
    this.code = plain;
    const limited = status === 429 || status === 503 ? plain === 'QuotaExceeded' : FULL_CODES.test(plain);
    this.full = status === 507 || limited || (status === 403 && FULL_MESSAGES.test(details.message ?? ''));
    this.marker = details.marker;
  }
}

/** S3 stayed silent. */
export class S3Timeout extends Error {
  override readonly name = 'S3Timeout';

  constructor(limit: number) {
    super(`no answer for ${limit} ms`);
  }
}

const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];
/** These come with 400 or 409, or inside a 200. The last two mean that the bytes were damaged on their way. */
const PASSING_CODES = [
  'InternalError',
  'SlowDown',
  'ServiceUnavailable',
  'RequestTimeout',
  'OperationAborted',
  'IncompleteBody',
  'BadDigest',
  'XAmzContentSHA256Mismatch',
];

export function isPassing({ status, code }: S3Refusal): boolean {
  return PASSING_STATUSES.includes(status) || PASSING_CODES.includes(code);
}

export function isRefusal(error: unknown, code: string): boolean {
  return error instanceof S3Refusal && error.code === code;
}

function meaningOf(refusal: S3Refusal): [ClusterErrorCode, string] {
  const { status, code } = refusal;
  if (isPassing(refusal) || code === 'NoSuchUpload') return ['UNAVAILABLE', 'is not available'];
  if (code === 'NoSuchBucket') return ['WRONG_SETTING', 'does not exist: create it'];
  if (code === 'RequestTimeTooSkewed') return ['WRONG_SETTING', "disagrees with this machine's clock"];
  if (status === 401 || status === 403 || /Token/.test(code)) {
    return ['ACCESS_DENIED', 'refused access: check the keys and their permissions'];
  }
  return ['WRONG_SETTING', 'refused a request: check the endpoint and the region'];
}

export function fromS3(service: string, cause: unknown): Error {
  if (!(cause instanceof S3Refusal)) return unreachable(service, cause);
  if (cause.full) return noRoom(cause);
  const [code, meaning] = meaningOf(cause);
  return outage(code, `${service} ${meaning} (${cause.message})`, cause);
}
