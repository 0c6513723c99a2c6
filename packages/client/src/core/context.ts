import { createMessageKey, type HttpRequest } from '@sabrewing/http-messages';
import { Clock } from './timings.js';
import { Trail } from './trail.js';

/** The names under which credentials travel. */
export interface Secrets {
  /** In lower case. */
  readonly headers: ReadonlySet<string>;
  readonly parameters?: readonly string[] | undefined;
}

/**
 * What holds for a call whatever features it uses. It travels with each request, and a stage changes it only for the
 * stages below, by passing on a copy. No feature's options or state belong here.
 */
export interface CallContext {
  /** The URL that the call's credentials belong to. */
  readonly home: string;
  readonly secrets: Secrets;
  /** There only if something can end the call early. Its reason is the error to throw. */
  readonly signal: AbortSignal | undefined;
  readonly clock: Clock;
  readonly trail: Trail;
}

const contextKey = createMessageKey<CallContext>('call context');

/** The context of a call that starts now. */
export function createContext(request: HttpRequest, secrets: Secrets): CallContext {
  return { home: request.url, secrets, signal: undefined, clock: new Clock(), trail: new Trail(request) };
}

/** The request as a part of that call. */
export function withContext(request: HttpRequest, context: CallContext): HttpRequest {
  return request.attached(contextKey) === context ? request : request.attach(contextKey, context);
}

/** The context of a request that has reached a stage. */
export function contextOf(request: HttpRequest): CallContext {
  const context = request.attached(contextKey);
  if (context) return context;
  throw new Error('A stage passed on a request from elsewhere without withContext()');
}

/** State that lasts as long as one call, and that only the holder of the function can reach. */
export function perCall<State extends object>(create: () => State): (context: CallContext) => State {
  const states = new WeakMap<Clock, State>();
  return ({ clock }) => {
    const state = states.get(clock) ?? create();
    states.set(clock, state);
    return state;
  };
}
