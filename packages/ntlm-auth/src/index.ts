export { isNtlmAuthError, NtlmAuthError, type NtlmAuthErrorCode } from './errors.js';
export { createNtlmHandshake, type NtlmHandshake, type NtlmLogin, type NtlmScheme } from './handshake.js';
export { type NtlmAuthOptions, ntlmAuth } from './middleware.js';
