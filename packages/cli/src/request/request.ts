import { type ClientResponse, createClient, type RequestOptions } from '@sabrewing/client';
import { type BodyInit, fileBody, HttpHeaders } from '@sabrewing/http-messages';
import { CommandError } from '../errors.js';
import { authOf, networkOf } from '../remote/connect.js';
import { plainly, whyFailed } from '../remote/failures.js';
import { reserveInput } from '../remote/secrets.js';
import { toStdout } from '../remote/stdout.js';
import { type OAuthFlags, oauthOf } from './oauth.js';

export interface RequestFlags extends OAuthFlags {
  header?: string[];
  data?: string;
  json?: string;
  form?: string[];
  include?: boolean;
  output?: string;
  follow?: boolean;
}

function split(text: string, mark: string): [string, string] {
  const at = text.indexOf(mark);
  return [text.slice(0, at), text.slice(at + 1)];
}

function bodyOf(text: string): BodyInit {
  if (!text.startsWith('@')) return text;
  if (text === '@-') {
    reserveInput();
    return process.stdin;
  }
  try {
    return fileBody(text.slice(1));
  } catch (cause) {
    throw new CommandError(`Cannot read ${text.slice(1)}: ${whyFailed(cause)}`, { cause });
  }
}

function messageOf({ header = [], data, json, form }: RequestFlags): RequestOptions {
  // A header is bytes, and a shell's text is UTF-8.
  const lines = header.map((line) => split(Buffer.from(line).toString('latin1'), ':'));
  const headers = new HttpHeaders(lines.map(([name, value]) => [name, value.replace(/^[ \t]+/, '')] as const));
  if (json !== undefined && !headers.has('content-type')) headers.set('Content-Type', 'application/json');
  const text = data ?? json;
  return { headers, body: text === undefined ? undefined : bodyOf(text), form: form?.map((pair) => split(pair, '=')) };
}

function headOf({ startLine, headers }: ClientResponse): Uint8Array {
  const lines = [startLine, ...Array.from(headers, ([name, value]) => `${name}: ${value}`)];
  return Buffer.from(`${lines.join('\n')}\n\n`, 'latin1');
}

export function request(method: string, url: URL, flags: RequestFlags): Promise<void> {
  return plainly(async () => {
    const message = messageOf(flags);
    const saveTo = flags.output === '-' ? undefined : flags.output;
    const auth = flags.auth === 'oauth1' ? await oauthOf(flags) : await authOf(url, flags);
    const client = createClient({ ...networkOf(flags), auth, redirects: flags.follow === true, decode: false });
    const response = await client.request(method, url, {
      ...message,
      saveTo,
      stream: true,
      throwOnError: false,
    });
    if (flags.include) await toStdout([headOf(response)]);
    await toStdout(response.body);
    const answer = `The server answered ${response.status} ${response.statusText}`.trimEnd();
    if (response.status >= 400) throw new CommandError(answer);
    if (!response.ok && saveTo) throw new CommandError(`${answer}, so nothing was saved. See --follow`);
  });
}
