import type { ConnectionPin } from '@sabrewing/http-messages';
import { onAbort } from '../core/abort.js';
import { inTurn } from '../core/in-turn.js';
import type { Exchange } from './exchange.js';
import { DEFAULT_IDLE_TIMEOUT } from './network-errors.js';
import { RouteAgent, sendWithNode } from './node-wire.js';

/**
 * The connections that belong to pins. Every pinned request takes the node:http wire, so that one with `Expect` and
 * one without can share a socket. The agent keeps an idle one from holding the process.
 */
export class PinnedConnections {
  readonly #agents = new Map<ConnectionPin, RouteAgent>();

  send(exchange: Exchange, pin: ConnectionPin, expects: boolean): void {
    void inTurn(pin, async () => {
      if (exchange.done) return;
      // It may have to wait for the rest of an earlier upload.
      if (this.#agents.has(pin)) exchange.watch(exchange.settings.idleTimeout ?? DEFAULT_IDLE_TIMEOUT);
      sendWithNode(exchange, this.#agentOf(pin), expects, false);
      await new Promise<void>((resolve) => exchange.defer(resolve));
    });
  }

  /** Each closes when its running exchange is done. */
  close(): void {
    for (const pin of this.#agents.keys()) this.#release(pin);
  }

  #agentOf(pin: ConnectionPin): RouteAgent {
    const known = this.#agents.get(pin);
    if (known) return known;
    const agent = new RouteAgent({ keepAlive: true, maxSockets: 1 });
    this.#agents.set(pin, agent);
    onAbort(pin.released, () => this.#release(pin));
    return agent;
  }

  #release(pin: ConnectionPin): void {
    void inTurn(pin, async () => {
      this.#agents.get(pin)?.destroy();
      this.#agents.delete(pin);
    });
  }
}
