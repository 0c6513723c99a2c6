import { connect } from 'node:net';
import { expect, onTestFinished, vi } from 'vitest';
import { serve } from './index.js';

/** Sends these bytes on a new connection, and gathers what comes back. */
export function openWire(port, head, options) {
  const socket = connect({ port, host: '127.0.0.1', ...options }).on('error', () => {});
  onTestFinished(() => void socket.destroy());
  socket.write(head, 'latin1');
  let text = '';
  socket.on('data', (chunk) => {
    text += chunk;
  });
  const closed = new Promise((resolve) => socket.on('close', () => resolve(text)));
  return {
    socket,
    closed,
    sees: (wanted) => vi.waitFor(() => expect(text).toContain(wanted), 10_000),
    text: () => text,
  };
}

/** Serves a handler for as long as the test lasts. */
export async function start(handler, options) {
  const onError = vi.fn();
  const server = await serve(handler, { onError, ...options });
  onTestFinished(() => server.close({ grace: 0 }));
  return { server, open: (head, how) => openWire(server.port, head, how), onError };
}
