export {
  createOAuth1Flow,
  type OAuth1CallOptions,
  type OAuth1Credentials,
  type OAuth1Flow,
  type OAuth1FlowOptions,
} from './client/flow.js';
export { oauth1 } from './client/middleware.js';
export type { OAuth1Options } from './client/options.js';
export { createOAuth1Signer, type OAuth1Request, type OAuth1SignedRequest } from './client/signer.js';
export { isOAuth1Error, OAuth1Error, type OAuth1ErrorCode } from './errors.js';
export type { OAuth1Parameters } from './parameters.js';
export type { OAuth1Mode } from './provider/checks.js';
export type { OAuth1Consumer, OAuth1ProviderOptions } from './provider/options.js';
export type { OAuth1Failure, OAuth1Problem } from './provider/problem.js';
export { createOAuth1Provider, type OAuth1Identity, type OAuth1Provider } from './provider/provider.js';
export {
  createMemoryTokenStore,
  type MemoryTokenStoreOptions,
  type OAuth1Token,
  type OAuth1TokenStore,
} from './provider/token-store.js';
export type { OAuth1Success, OAuth1Verification } from './provider/verifier.js';
export type {
  OAuth1BodyHash,
  OAuth1Keys,
  OAuth1SignatureMethod,
  OAuth1SignatureMethodName,
} from './signature-method.js';
