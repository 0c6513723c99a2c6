import { DavError, DavSetupError, isDavError } from '@sabrewing/dav-server';
import { CodedError, isErrorOf } from '@sabrewing/http-utils';

/** `UNAVAILABLE` can pass by itself. The others last until somebody changes a setting or upgrades. */
export type ClusterErrorCode = 'UNAVAILABLE' | 'ACCESS_DENIED' | 'WRONG_SETTING' | 'NEWER_FORMAT';

/** Why PostgreSQL or S3 cannot be used. The message is one line, and holds no secret. */
export class ClusterError extends CodedError<ClusterErrorCode> {
  override readonly name = 'ClusterError';

  constructor(code: ClusterErrorCode, message: string, options?: ErrorOptions) {
    super(code, message.replace(/\s+/g, ' '), options);
  }
}

/** Like `instanceof`, but also true for an error from another installed copy of this package. */
export function isClusterError(error: unknown): error is ClusterError {
  return isErrorOf(error, 'ClusterError') && 'code' in Object(error);
}

/** No message repeats the value, which may hold a password. */
export function invalid(name: string, rule: string): DavSetupError {
  return new DavSetupError('INVALID_OPTION', `${name} must be ${rule}`);
}

/** The client is only told to come back. The reason is the `cause`, which goes to the log. */
export function outage(code: ClusterErrorCode, message: string, cause?: unknown): DavError {
  return new DavError(503, 'The storage is not available at the moment', {
    headers: { 'Retry-After': '5' },
    cause: new ClusterError(code, message, cause === undefined ? {} : { cause }),
  });
}

export function noRoom(cause: unknown): DavError {
  return new DavError(507, 'There is no room for this in the storage', {
    condition: '{DAV:}sufficient-disk-space',
    cause,
  });
}

/** For an operator, who wants the reason and not the answer that a client would get. */
export function reasonOf(error: unknown): ClusterError {
  const reason = isDavError(error) && error.cause !== undefined ? error.cause : error;
  if (isClusterError(reason)) return reason;
  return new ClusterError('UNAVAILABLE', reason instanceof Error ? reason.message : String(reason), { cause: reason });
}

const TLS_MISMATCH = /CERT|^ERR_(?:TLS|SSL)_|^EPROTO$|^UNABLE_TO_VERIFY/;

/** A connection that could not be made, or broke. */
export function unreachable(service: string, cause: unknown): DavError {
  const code = cause instanceof Error && 'code' in cause ? String(cause.code) : undefined;
  if (code && TLS_MISMATCH.test(code)) return outage('WRONG_SETTING', `TLS with ${service} failed: ${code}`, cause);
  if (code?.startsWith('HPE_')) return outage('WRONG_SETTING', `${service} does not answer in HTTP: ${code}`, cause);
  const detail = code ?? (cause instanceof Error ? cause.message : 'unknown error');
  return outage('UNAVAILABLE', `${service} cannot be reached: ${detail}`, cause);
}
