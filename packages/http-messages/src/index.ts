export {
  type Authenticator,
  type AuthResult,
  type Identity,
  identityKey,
  type RequireAuthOptions,
  requireAuth,
  unauthorized,
} from './authenticator.js';
export {
  type BasicAuthenticatorOptions,
  type BearerAuthenticatorOptions,
  createBasicAuthenticator,
  createBearerAuthenticator,
} from './basic-auth.js';
export type { BodyOptions, HttpBody, ReadOptions } from './body.js';
export type { ChunkFactory, ChunkSource } from './body-reader.js';
export { challengeProbe, sendUnlessChallenged } from './challenged.js';
export { type ConnectionPin, connectionPinKey } from './connection-pin.js';
export { guessContentType } from './content-type.js';
export { type BodyInit, createBody, multipartBody, type PartInit } from './create-body.js';
export { HttpMessageError, type HttpMessageErrorCode, isHttpMessageError } from './errors.js';
export { type FetchHandler, type FetchHandlerOptions, fromFetchHandler, toFetchHandler } from './fetch.js';
export { type FileBodyOptions, fileBody } from './file-body.js';
export { type HeadersInit, type HeaderValue, HttpHeaders } from './headers.js';
export { createMessageKey, type HttpMessage, type MessageInit, type MessageKey } from './message.js';
export type { FormLimits, FormPart } from './multipart-decoder.js';
export type { MultipartOptions } from './multipart-encoder.js';
export { segmentsBelow } from './path-below.js';
export { createReverseProxy, type ReverseProxyOptions, withoutHopByHop } from './proxy.js';
export { publicUrlOf } from './public-url.js';
export { formatMessage } from './raw-format.js';
export { parseRequest, parseResponse } from './raw-parse.js';
export {
  createMemoryReplayStore,
  type MemoryReplayStoreOptions,
  type ReplayStore,
  type ReplayVerdict,
} from './replay-store.js';
export { type Connection, HttpRequest, type RequestChanges, type RequestInit } from './request.js';
export { HttpResponse, type ResponseChanges, type ResponseInit } from './response.js';
export { compose, type Handler, type Middleware } from './seam.js';
