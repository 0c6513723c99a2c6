import type { HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import { ConfigError, type NetworkError } from '../core/errors.js';
import type { ClientResponse } from '../core/response.js';

/** What every event has. */
export interface ClientEvent {
  readonly request: HttpRequest;
  /** The `data` option. */
  readonly data: Readonly<Record<string, unknown>>;
  /** How often listeners have retried this call. */
  readonly retries: number;
  /** Keeps the event from the listeners that have not had it yet. */
  stopPropagation(): void;
}

/** An event whose listener can decide how the call ends. */
export interface AnswerableEvent extends ClientEvent {
  /**
   * Ends the call with this response, and stops the event. A status of 400 or more still throws, unless an `error`
   * listener gives the event's own `response`.
   */
  respondWith(response: HttpResponse): void;
}

/** An event for a failure. */
export interface FailureEvent extends AnswerableEvent {
  /** Sends the request again, or another in its place, and stops the event. */
  retry(request?: HttpRequest): void;
}

/** The events by name. A listener may be async, and what it throws ends the call. */
export interface ClientEvents {
  /** Before the request goes out, and again for each `retry()`. Assign to `request` to change it. */
  request: AnswerableEvent & { request: HttpRequest };
  /** The final response's headers are in, and its body is unread. */
  headers: ClientEvent & { readonly response: ClientResponse };
  /** The call has its response, of any status. */
  response: AnswerableEvent & { readonly response: ClientResponse };
  /** A status of 400 or more, whatever `throwOnError` says. */
  error: FailureEvent & { readonly response: ClientResponse };
  [status: `error:${number}`]: ClientEvents['error'];
  networkError: FailureEvent & { readonly error: NetworkError };
}

/** The name of an event. */
export type EventName = keyof ClientEvents;

/** The name of an event of your own. The prefix keeps a misspelt name of ours an error. */
export type CustomEventName = `custom:${string}`;

/** An event of your own, from `client.emit`. */
export interface CustomClientEvent<Detail = unknown> {
  readonly detail: Detail;
  /** Keeps the event from the listeners that have not had it yet. */
  stopPropagation(): void;
}

/** Any listener, whatever its event. */
export type AnyListener = (event: never) => unknown;

/** When a listener is called. */
export interface ListenerOptions {
  /** Higher ones go first, and equal ones in the order that they were added. 0 by default. */
  priority?: number | undefined;
  once?: boolean | undefined;
}

type Listener<Event> = ((event: Event) => unknown) | (ListenerOptions & { listener: (event: Event) => unknown });

/** One listener or several for each event. */
export type Listeners = {
  [Name in EventName]?: Listener<ClientEvents[Name]> | readonly Listener<ClientEvents[Name]>[] | undefined;
} & {
  [name: CustomEventName]: Listener<CustomClientEvent> | readonly Listener<CustomClientEvent>[] | undefined;
};

export interface ListenerEntry extends ListenerOptions {
  name: string;
  listener: AnyListener;
  removed?: boolean;
}

const isCustom = (name: string): boolean => /^custom:./.test(name);

/** Whether calls have to emit events for this listener. */
export const isForCalls = ({ name }: ListenerEntry): boolean => !isCustom(name);

export function checkEventName(name: string): void {
  if (isCustom(name) || /^(?:request|headers|response|networkError|error(?::[45]\d\d)?)$/.test(name)) return;
  const known = 'request, headers, response, error, error:<status> and networkError, and custom:<name> for your own';
  throw new ConfigError('INVALID_OPTION', `There is no event "${name}". The events are ${known}`);
}

/** A new list, in the order of calling. */
export function addListeners(entries: readonly ListenerEntry[], listeners: Listeners): ListenerEntry[] {
  const all = entries.filter((entry) => !entry.removed);
  for (const [name, given] of Object.entries(listeners)) {
    checkEventName(name);
    for (const each of [given ?? []].flat()) {
      const entry = typeof each === 'function' ? { name, listener: each } : { ...each, name };
      if (typeof entry.listener !== 'function') {
        throw new ConfigError('INVALID_OPTION', `A listener for "${name}" must be a function`);
      }
      all.push(entry);
    }
  }
  return all.sort((a, b) => (b.priority ?? 0) - (a.priority ?? 0));
}

/** Calls the listeners for any of the names in turn, until one stops the event. */
export async function emit(
  entries: readonly ListenerEntry[],
  names: readonly string[],
  event: object,
  isStopped: () => boolean,
): Promise<void> {
  for (const entry of entries) {
    if (entry.removed || !names.some((name) => name === entry.name)) continue;
    if (entry.once) entry.removed = true;
    await entry.listener(event as never);
    if (isStopped()) return;
  }
}

/** Gives an event of the user's own to its listeners, and tells whether none of them stopped it. */
export async function emitCustom(entries: readonly ListenerEntry[], name: string, detail: unknown): Promise<boolean> {
  if (!isCustom(name))
    throw new ConfigError('INVALID_OPTION', `Only events of your own can be emitted: write "custom:${name}"`);
  let stopped = false;
  const stopPropagation = (): void => {
    stopped = true;
  };
  await emit(entries, [name], { detail, stopPropagation }, () => stopped);
  return !stopped;
}
