import { createClient } from '@sabrewing/client';
import type { HttpResponse } from '@sabrewing/http-messages';
import { percentDecode } from '@sabrewing/http-utils';
import { readDocument } from '@sabrewing/xml-service';
import { readError } from '@sabrewing/xml-service/dav';
import { z } from 'zod';
import { CommandError } from '../errors.js';
import { authOf, networkOf } from '../remote/connect.js';
import { plainly } from '../remote/failures.js';
import type { ConnectionFlags } from '../remote/flags.js';
import { secret } from '../remote/secrets.js';
import { toStdout } from '../remote/stdout.js';
import { localTime, shown } from '../remote/terminal.js';

interface ShareFlags extends ConnectionFlags {
  /** In milliseconds. */
  expires?: number;
  upload?: boolean;
  password?: string | true;
  list?: boolean;
  revoke?: string | true;
  json?: boolean;
}

const LINK = z.looseObject({
  id: z.string(),
  href: z.string().optional(),
  name: z.string(),
  upload: z.boolean(),
  hasPassword: z.boolean(),
  expires: z.iso.datetime().optional(),
});
type Link = z.output<typeof LINK>;

const noLinks = (): CommandError => new CommandError('This server makes no links. Start it with --links');

async function refusalOf({ status, statusText, body }: HttpResponse): Promise<CommandError> {
  if (status === 401) return new CommandError('The server wants a login, or refused this one (401). See --user');
  if (status === 405 || status === 501) return noLinks();
  const said = await readDocument(body)
    .then((root) => readError(root).message)
    .catch(() => undefined);
  return new CommandError(`${said ?? `The server answered: ${statusText}`} (${status})`);
}

async function read<Shape extends z.ZodType>(response: HttpResponse, shape: Shape): Promise<z.output<Shape>> {
  const { success, data } = shape.safeParse(await response.json().catch(() => undefined));
  if (!success) throw noLinks();
  return data;
}

function lineOf({ id, href, name, upload, hasPassword, expires }: Link): string {
  const until = expires === undefined ? 'for ever' : `until ${localTime(new Date(expires))}`;
  const what = href === undefined ? `${name} (out of your reach)` : percentDecode(href);
  return shown(
    [id, upload ? 'upload' : 'read  ', until.padEnd(22), hasPassword ? 'password' : '-       ', what].join('  '),
  );
}

const print = (lines: string[]): Promise<void> => toStdout([Buffer.from(lines.map((line) => `${line}\n`).join(''))]);
const asJson = (value: unknown): string[] => JSON.stringify(value, undefined, 2).split('\n').map(shown);

export function share(url: URL, flags: ShareFlags): Promise<void> {
  return plainly(async () => {
    const [, root, token] = /^(.*\/)\.sabrewing-link\/([^/]+)/.exec(url.pathname) ?? [];
    if (flags.revoke === true && token === undefined)
      throw new CommandError('Give --revoke an id from --list, or give the link as the URL');
    if (flags.revoke === undefined && token !== undefined)
      throw new CommandError('This URL is a link. Give the URL of the file or folder itself');
    const client = createClient({ ...networkOf(flags), auth: await authOf(url, flags), redirects: false });
    async function send(method: string, query: string, json?: object): Promise<HttpResponse> {
      const target = `${url.origin}${root ?? url.pathname}${url.search ? `${url.search}&` : '?'}${query}`;
      const response = await client.request(method, target, { json, throwOnError: false });
      if (!response.ok) throw await refusalOf(response);
      return response;
    }
    // First, since another server would take the query for nothing, and might store or send a file.
    const features = (await send('OPTIONS', 'links')).headers.getAll('dav').join();
    if (!features.includes('sabrewing-links')) throw noLinks();

    if (flags.revoke !== undefined) {
      await send('POST', 'revoke', { id: flags.revoke === true ? token : flags.revoke });
    } else if (flags.list) {
      const { links } = await read(await send('GET', 'links'), z.object({ links: z.array(LINK) }));
      await print(flags.json ? asJson(links) : links.map(lineOf));
    } else {
      const password =
        flags.password === true ? await secret('SABREWING_LINK_PASSWORD', 'Password for the link') : flags.password;
      const wishes = { upload: flags.upload, duration: flags.expires, password };
      const link = await read(await send('POST', 'link', wishes), LINK.extend({ url: z.string() }));
      // Only the link is on standard output, for `$(sabrewing share …)`.
      if (!flags.json) process.stderr.write(`${lineOf(link)}\n`);
      await print(flags.json ? asJson(link) : [shown(link.url)]);
    }
  });
}
