import { Http2Sessions } from './http2-wire.js';
import { RouteAgent } from './node-wire.js';
import { PinnedConnections } from './pins.js';
import { UndiciPool } from './undici-pool.js';

// As long as undici keeps one: under the five seconds of Node's and Apache's servers.
const KEEP_ALIVE = 4000;

const createAgent = (): RouteAgent => new RouteAgent({ keepAlive: true, timeout: KEEP_ALIVE });

/** Every connection of a client and of those that extend it. */
export class Connections {
  undici: UndiciPool = new UndiciPool();
  /** For the requests that undici cannot carry, such as those with `Expect`. */
  agent: RouteAgent = createAgent();
  readonly http2: Http2Sessions = new Http2Sessions();
  readonly pinned: PinnedConnections = new PinnedConnections();

  async close(): Promise<void> {
    const { undici, agent } = this;
    this.undici = new UndiciPool();
    this.agent = createAgent();
    agent.maxFreeSockets = 0;
    for (const socket of Object.values(agent.freeSockets).flat()) socket?.destroy();
    this.http2.close();
    this.pinned.close();
    await undici.close();
  }
}
