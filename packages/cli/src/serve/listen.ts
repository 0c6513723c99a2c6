import { createSecureContext, type TlsOptions } from 'node:tls';
import type { Handler } from '@sabrewing/http-messages';
import { type RunningServer, serve } from '@sabrewing/http-messages/node';
import { CommandError, codeOf, reasonOf } from '../errors.js';
import { readTextFile } from '../text-file.js';
import type { Output } from './output.js';
import type { Settings } from './settings.js';

const TLS_PROBLEMS = new Map([
  ['ERR_OSSL_X509_KEY_VALUES_MISMATCH', 'the key does not belong to the certificate'],
  ['ERR_OSSL_PEM_NO_START_LINE', 'the certificate is not in PEM format'],
  ['ERR_OSSL_UNSUPPORTED', 'the key is not in PEM format'],
  ['ERR_OSSL_BAD_DECRYPT', 'the key needs the right tls.passphrase in the config'],
]);

function readTls({ cert, key, passphrase }: NonNullable<Settings['tls']>): TlsOptions {
  const options = { cert: readTextFile(cert), key: readTextFile(key), passphrase };
  if (!options.cert || !options.key) throw new CommandError(`${options.cert ? key : cert} is empty`);
  try {
    createSecureContext(options);
    return options;
  } catch (cause) {
    throw new CommandError(
      `Cannot use ${cert} with ${key}: ${TLS_PROBLEMS.get(codeOf(cause) ?? '') ?? reasonOf(cause)}`,
      { cause },
    );
  }
}

export async function listen(handler: Handler, settings: Settings, output: Output): Promise<RunningServer> {
  const { port = 8080, host = '127.0.0.1', trustProxy, timeouts } = settings;
  const tls = settings.tls && readTls(settings.tls);
  try {
    const limits = { idleTimeout: timeouts?.idle, headersTimeout: timeouts?.headers };
    return await serve(handler, { port, host, tls, trustProxy, ...limits, onError: output.error });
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
