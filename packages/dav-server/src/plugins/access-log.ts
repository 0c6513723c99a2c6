import { identityKey } from '@sabrewing/http-messages';
import { splitUrl } from '@sabrewing/http-utils';
import type { DavPlugin } from '../core/plugin.js';
import { DavSetupError } from '../errors.js';
import { hideLinkToken } from '../link-urls.js';

/** One line of the log. Paths are encoded. Queries, which can hold tokens, and the tokens of links are left out. */
export interface AccessRecord {
  time: string;
  address: string | undefined;
  user: string | undefined;
  method: string;
  path: string;
  /** Of a COPY or MOVE. */
  destination: string | undefined;
  status: number;
  /** Of the response's body. */
  bytes: number;
  ms: number;
  /** True if the response's body was not sent to its end. */
  aborted: true | undefined;
}

/** Options of `accessLog`. */
export interface AccessLogOptions {
  /** `text` by default. */
  format?: 'text' | 'json' | undefined;
  /** Gets each line, without a line break, when its response has ended. Standard output by default. */
  write?: ((line: string, record: AccessRecord) => void) | undefined;
}

/** JSON leaves some characters alone that a terminal obeys or that reorder a line. */
const toJson = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

const word = (text: string | undefined): string =>
  text === undefined ? '-' : /^[!#-~]+$/.test(text) ? text : toJson(text);

function toText({ time, address, user, method, path, destination, status, bytes, ms, aborted }: AccessRecord): string {
  const paths = destination === undefined ? word(path) : `${word(path)} -> ${word(destination)}`;
  return `${time} ${word(address)} ${word(user)} ${method} ${paths} ${status} ${bytes} B ${ms} ms${aborted ? ' aborted' : ''}`;
}

let lastSecond = { second: 0, text: '' };

/** Formatting a date costs as much as the rest of a line, so it is done once a second. */
function timestamp(): string {
  const now = Date.now();
  const second = Math.floor(now / 1000);
  if (second !== lastSecond.second) lastSecond = { second, text: new Date(now).toISOString().slice(0, -4) };
  return `${lastSecond.text}${String(now % 1000).padStart(3, '0')}Z`;
}

/** Writes one line for each request. List it first, so that it also sees what other plugins refuse. */
export function accessLog(options: AccessLogOptions = {}): DavPlugin {
  const { format = 'text', write = (line) => process.stdout.write(`${line}\n`) } = options;
  if (format !== 'text' && format !== 'json')
    throw new DavSetupError('INVALID_OPTION', 'The log format must be text or json');
  return {
    name: 'access-log',
    description: 'A line for each request',
    async middleware(request, next) {
      const started = performance.now();
      const response = await next(request);
      let bytes = 0;
      let logged = false;
      const log = (aborted?: true): void => {
        if (logged) return;
        logged = true;
        const destination = request.headers.get('destination');
        const record: AccessRecord = {
          time: timestamp(),
          address: request.connection?.remoteAddress,
          user: response.attached(identityKey)?.name,
          method: request.method,
          path: hideLinkToken(splitUrl(request.url).path),
          destination: destination === undefined ? undefined : hideLinkToken(splitUrl(destination).path),
          status: response.status,
          bytes,
          ms: Math.round(performance.now() - started),
          aborted,
        };
        write(format === 'json' ? toJson(record) : toText(record), record);
      };
      const { body } = response;
      if (body.buffered || request.method === 'HEAD') {
        bytes = request.method === 'HEAD' ? 0 : (body.length ?? 0);
        log();
        return response;
      }
      async function* counted(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
        for await (const chunk of chunks) {
          bytes += chunk.length;
          yield chunk;
        }
        log();
      }
      return response.with({
        body: body.transform(counted, { length: body.length, recycle: body.recycle, onRelease: () => log(true) }),
      });
    },
  };
}
