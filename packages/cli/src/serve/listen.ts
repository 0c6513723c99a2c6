import type { TlsOptions } from 'node:tls';
import type { Handler } from '@sabrewing/http-messages';
import { type RunningServer, serve } from '@sabrewing/http-messages/node';
import { CommandError, codeOf, reasonOf } from '../errors.js';
import type { Output } from './output.js';
import type { Settings } from './settings.js';

export async function listen(
  handler: Handler,
  settings: Settings,
  tls: TlsOptions | undefined,
  output: Output,
): Promise<RunningServer> {
  const { port = 8080, host = '127.0.0.1', trustProxy, timeouts, http2 = true } = settings;
  try {
    const limits = {
      idleTimeout: timeouts?.idle,
      headersTimeout: timeouts?.headers,
      keepAliveTimeout: timeouts?.keepAlive,
    };
    return await serve(handler, { port, host, tls, http2, trustProxy, ...limits, onError: output.error });
  } catch (cause) {
    const messages = new Map([
      ['EADDRINUSE', `Port ${port} is already in use. Choose another with --port`],
      ['EACCES', `This user may not listen on port ${port}. Choose another with --port`],
      ['EADDRNOTAVAIL', `${host} is not an address of this machine`],
      ['ENOTFOUND', `The host ${host} is not known`],
    ]);
    throw new CommandError(messages.get(codeOf(cause) ?? '') ?? `Cannot listen on ${host}: ${reasonOf(cause)}`, {
      cause,
    });
  }
}
