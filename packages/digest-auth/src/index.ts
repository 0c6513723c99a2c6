export type { DigestAlgorithm, DigestHash } from './algorithm.js';
export { type DigestAuthorizationOptions, type DigestLogin, digestAuthorization } from './client/authorization.js';
export { type DigestAuthOptions, digestAuth } from './client/middleware.js';
export { computeHa1, computeUserhash, type DigestQop, type DigestUser } from './digest.js';
export { DigestAuthError, type DigestAuthErrorCode, isDigestAuthError } from './errors.js';
export { formatHtdigestEntry, type HtdigestEntry, htdigestOptions, parseHtdigest } from './htdigest.js';
export { createDigestAuthenticator } from './server/authenticator.js';
export type { DigestAuthenticatorOptions, DigestSecret } from './server/options.js';
