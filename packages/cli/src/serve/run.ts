import { type Handler, HttpResponse } from '@sabrewing/http-messages';
import { encodePath } from '@sabrewing/http-utils';
import { oneLine } from '../errors.js';
import { readCertificate } from './certificate.js';
import { requireLoginBeyondLoopback, warnOfClearPasswords } from './exposure.js';
import { type Reading, readSettings, type ServeFlags } from './flags.js';
import { listen } from './listen.js';
import { readLogins } from './logins.js';
import { Output } from './output.js';
import { Reloader } from './reload.js';
import { openShare, type Share } from './share.js';
import { Hangups, untilStopped } from './signals.js';

export async function runServe(folder: string | undefined, flags: ServeFlags): Promise<void> {
  const read = (): Promise<Reading> => readSettings(folder, flags);
  const reading = await read();
  const { settings } = reading;
  const output = new Output();
  const logins = readLogins(settings, output);
  requireLoginBeyondLoopback(settings, logins);
  const certificate = settings.tls && readCertificate(settings.tls);

  // The port comes first, so that a start that fails there has touched no folder.
  let handle: Handler = async () => new HttpResponse(503, { headers: { 'Retry-After': 1 } });
  const server = await listen((request) => handle(request), settings, certificate, output);
  const hangups = new Hangups();
  let share: Share | undefined;
  let stopFollowing = (): void => {};
  try {
    share = await openShare(settings, logins, output);
    handle = share.handle;
    warnOfClearPasswords(settings, logins, output);
    const reloader = new Reloader({ server, share, reading, logins, certificate, read }, output);
    stopFollowing = () => reloader.stop();
    const { description } = share.storage;
    const url = server.url + encodePath(`/${settings.prefix ?? ''}/`.replace(/\/+/g, '/'));
    const line =
      settings.log === 'json'
        ? JSON.stringify({ serving: description, url })
        : `Serving ${oneLine(description)} at ${url}`;
    await untilStopped(server, settings.timeouts?.shutdown, () => {
      process.stdout.write(`${line}\n`);
      void reloader.summarize().then(() => hangups.start(() => reloader.reload()));
    });
  } finally {
    stopFollowing();
    await server.close({ grace: 0 });
    await share?.close();
    await output.flush();
    hangups.stop();
  }
}
