/** Methods that change nothing on the server (RFC 9110 §9.2.1, and IANA's method registry). */
export const SAFE_METHODS: ReadonlySet<string> = new Set([
  'GET',
  'HEAD',
  'OPTIONS',
  'TRACE',
  'PROPFIND',
  'REPORT',
  'SEARCH',
  'QUERY',
]);

/** COPY, MOVE and MKCOL are idempotent too, but a second try would report the first one's success as a failure. */
export const IDEMPOTENT_METHODS: readonly string[] = [...SAFE_METHODS, 'PUT', 'DELETE', 'PROPPATCH'];
