import type { Handler, Middleware } from '@sabrewing/http-messages';
import { type AnyListener, checkEventName, type ListenerEntry } from '../events/listeners.js';
import { checkSubscriber } from './checks.js';
import type { Subscriber } from './options.js';
import { mergeSettings, type Settings, withStages } from './settings.js';

/** A function of its own, so that taking it out leaves other uses of the same middleware in. */
const distinct = (list: readonly Middleware[] | undefined): Middleware[] | undefined =>
  list?.map((middleware) => (request, next) => middleware(request, next));

function without<T>(list: readonly T[] | undefined, gone: readonly T[] = []): readonly T[] | undefined {
  const rest = list?.filter((each) => !gone.includes(each));
  return rest?.length ? rest : undefined;
}

/** A client's settings, as listeners and subscribers come and go. A call keeps those that it started with. */
export class Defaults {
  #current: Settings;
  readonly #inherited: readonly ListenerEntry[];
  /** The last one is in force. */
  readonly #transports: { transport: Handler | undefined }[];

  constructor(settings: Settings, parent: Settings) {
    this.#current = settings;
    this.#inherited = parent.stages.listeners;
    this.#transports = [{ transport: settings.stages.transport }];
  }

  get current(): Settings {
    return this.#current;
  }

  /** Adds the subscriber's parts, and gives the function that takes them out again. */
  subscribe(subscriber: Subscriber): () => void {
    checkSubscriber(subscriber);
    const { on, transport } = subscriber;
    const parts = { on, transport, use: distinct(subscriber.use), network: distinct(subscriber.network) };
    const before = this.#current.stages.listeners;
    this.#current = mergeSettings(this.#current, parts);
    const added = this.#current.stages.listeners.filter((entry) => !before.includes(entry));
    if (transport) this.#transports.push(parts);
    return () => {
      this.#remove(added);
      if (this.#transports.includes(parts)) this.#transports.splice(this.#transports.indexOf(parts), 1);
      const { use, network } = this.#current.stages;
      this.#current = withStages(this.#current, {
        use: without(use, parts.use),
        network: without(network, parts.network),
        transport: this.#transports.at(-1)?.transport,
      });
    };
  }

  listeners(name: string): AnyListener[] {
    return this.#entries(name).map(({ listener }) => listener);
  }

  off(name: string | undefined, listener: AnyListener | undefined): void {
    this.#remove(this.#entries(name).filter((entry) => listener === undefined || entry.listener === listener));
  }

  #entries(name: string | undefined): ListenerEntry[] {
    if (name !== undefined) checkEventName(name);
    return this.#current.stages.listeners.filter((entry) => !entry.removed && (name ?? entry.name) === entry.name);
  }

  #remove(entries: readonly ListenerEntry[]): void {
    // The mark reaches running calls and clients that extend this one. A parent's listener stays with the parent.
    for (const entry of entries) if (!this.#inherited.includes(entry)) entry.removed = true;
    this.#current = withStages(this.#current, { listeners: without(this.#current.stages.listeners, entries) ?? [] });
  }
}
