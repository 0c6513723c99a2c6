import type { Duplex } from 'node:stream';
import { HttpResponse } from '../response.js';
import { limitLingering } from './linger.js';
import type { Exchange } from './listener.js';

const STATUSES = new Map([
  ['HPE_HEADER_OVERFLOW', 431],
  ['HPE_CHUNK_EXTENSIONS_OVERFLOW', 413],
  ['ERR_HTTP_REQUEST_TIMEOUT', 408],
]);

/** Answers what Node's parser refuses, as Node would, but lingers so that a client that is still sending hears it. */
export function answerClientError(error: NodeJS.ErrnoException, socket: Duplex, current: Exchange | undefined): void {
  const { code = '' } = error;
  const unparsable = code.startsWith('HPE_');
  // The parser fails anew on each chunk. And bytes after a connection's last request must not cost that its answer.
  if (unparsable && (socket.writableEnded || code === 'HPE_CLOSED_CONNECTION')) return;
  const status = STATUSES.get(code) ?? (unparsable ? 400 : undefined);
  if (status !== undefined && socket.writable && !current?.answering) {
    socket.write(`${new HttpResponse(status).startLine}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n`);
    // A handler that is at work must hear at once that its request broke.
    if (unparsable && !current) {
      limitLingering(socket.end());
      return;
    }
  }
  socket.destroy();
}
