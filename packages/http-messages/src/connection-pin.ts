import { createMessageKey, type MessageKey } from './message.js';

/**
 * Asks a transport for a connection of one's own, for schemes such as NTLM that log a connection in, not a request.
 * Requests with the same pin and origin go over one HTTP/1.1 connection, one at a time, and no other request ever
 * uses it. If it breaks, the next request opens another. A cache passes such requests by.
 */
export interface ConnectionPin {
  /** Aborts when the owner is done. The transport then lets a running exchange finish, and closes the connection. */
  readonly released: AbortSignal;
}

/** Where middleware puts a pin: `request.attach(connectionPinKey, pin)`. */
export const connectionPinKey: MessageKey<ConnectionPin> = createMessageKey('connection pin');
