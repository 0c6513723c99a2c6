import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';

// Closing a socket with bytes unread resets it, and a client that reads only once it has sent everything never sees
// our answer. So what it still sends is read and thrown away, for a while (RFC 9112 §9.6).

export const LINGER_MS = 30_000;

/** Cuts the connection when the time to linger is up, unless all has arrived. Gives a function that calls that off. */
export function limitLingering(socket: Duplex, arrived = (): boolean => false): () => void {
  const timer = setTimeout(() => arrived() || socket.destroy(), LINGER_MS).unref();
  const cancel = (): void => {
    clearTimeout(timer);
    socket.off('close', cancel);
  };
  socket.once('close', cancel);
  return cancel;
}

/** Called before the response is sent. If that is the connection's last, only our side closes until the request ends. */
export function closeInStages(incoming: IncomingMessage): void {
  const { socket } = incoming;
  if (incoming.complete || incoming.httpVersionMajor > 1) return;
  // This is what Node calls after the last response.
  socket.destroySoon = () => {
    Reflect.deleteProperty(socket, 'destroySoon');
    if (incoming.complete) return socket.destroySoon();
    socket.end();
    incoming.once('end', () => socket.destroySoon());
  };
}

/** Called once the response is out, to bound the wait for the rest of the request. */
export function awaitRest(incoming: IncomingMessage): void {
  if (incoming.complete || incoming.destroyed || incoming.httpVersionMajor > 1) return;
  incoming.once(
    'end',
    limitLingering(incoming.socket, () => incoming.complete),
  );
}
