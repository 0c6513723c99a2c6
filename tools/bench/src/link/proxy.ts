import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

export const ROUND_TRIP_MS = 40;
const BYTES_PER_MS = 50e6 / 8 / 1000;

/** How much may be on its way before the sender is held up. */
const QUEUE_MS = 200;

export interface Link {
  url: string;
  /** The requests that have passed since the last call, by method. */
  takeCounts(): Map<string, number>;
  close(): void;
}

/** One direction of the line, which all connections share. */
class Line {
  #freeAt = 0;

  /** Nothing leaves before `opens`. */
  carry(from: Socket, to: Socket, opens: number): void {
    const queue: { due: number; chunk: Buffer | undefined }[] = [];
    const deliver = (): void => {
      for (let next = queue[0]; next && next.due <= performance.now(); next = queue[0]) {
        queue.shift();
        if (next.chunk) to.write(next.chunk);
        else to.end();
      }
      const [next] = queue;
      if (next) setTimeout(deliver, next.due - performance.now());
      if (!next || this.#freeAt - performance.now() < QUEUE_MS) from.resume();
    };
    const send = (chunk?: Buffer): void => {
      const now = performance.now();
      this.#freeAt = Math.max(this.#freeAt, now) + (chunk?.length ?? 0) / BYTES_PER_MS;
      const due = Math.max(this.#freeAt, opens) + ROUND_TRIP_MS / 2;
      if (queue.push({ due, chunk }) === 1) setTimeout(deliver, due - now);
      if (this.#freeAt - now > QUEUE_MS) from.pause();
    };
    from.on('data', send).on('end', send);
    from.on('error', () => to.destroy());
  }
}

/** A TCP proxy on loopback with 40 ms of round trip and 50 Mbit/s each way. Connecting takes one round trip. */
export async function startLink(target: string): Promise<Link> {
  const [up, down] = [new Line(), new Line()];
  const sockets = new Set<Socket>();
  let counts = new Map<string, number>();
  const options = { allowHalfOpen: true, noDelay: true };
  const server = createServer(options, (client) => {
    const origin = connect({ ...options, host: '127.0.0.1', port: Number(new URL(target).port) });
    for (const socket of [client, origin]) sockets.add(socket.on('close', () => sockets.delete(socket)));
    client.on('data', (chunk) => {
      const method = /^([A-Z]+) \S+ HTTP\//.exec(chunk.toString('latin1', 0, 2000))?.[1];
      if (method) counts.set(method, (counts.get(method) ?? 0) + 1);
    });
    up.carry(client, origin, performance.now() + ROUND_TRIP_MS);
    down.carry(origin, client, 0);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    takeCounts() {
      const taken = counts;
      counts = new Map();
      return taken;
    },
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
