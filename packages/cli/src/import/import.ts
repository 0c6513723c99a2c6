import { readFile } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { createClient } from '@sabrewing/client';
import { CommandError, reasonOf } from '../errors.js';
import { authOf, networkOf } from '../remote/connect.js';
import { plainly } from '../remote/failures.js';
import type { ConnectionFlags } from '../remote/flags.js';
import { counted, shown } from '../remote/terminal.js';
import { destinationOf, type Kind, refusalOf } from './destination.js';

const KINDS = new Map<string | undefined, Kind>([
  [
    'VCALENDAR',
    {
      noun: 'calendar',
      flag: '--calendars',
      mediaType: 'text/calendar',
      type: '{urn:ietf:params:xml:ns:caldav}calendar',
      first: 'personal',
    },
  ],
  [
    'VCARD',
    {
      noun: 'address book',
      flag: '--contacts',
      mediaType: 'text/vcard',
      type: '{urn:ietf:params:xml:ns:carddav}addressbook',
      first: 'contacts',
    },
  ],
]);

/** A line of the server's answer: about one item, or the last one. */
interface Line {
  item?: string;
  reason?: string;
  done?: true;
  created: number;
  replaced: number;
  unchanged: number;
  failed: number;
}

/** By the content, whatever the name. The NULs are those of UTF-16. */
function kindOf(file: string, bytes: Buffer): Kind {
  const head = bytes.toString('latin1', 0, 64 * 1024).replaceAll('\0', '');
  if (head.startsWith('PK')) throw new CommandError(`${file} is a zip archive. Unpack it, and import each file in it`);
  const kind = KINDS.get(/BEGIN:\s*(VCALENDAR|VCARD)/i.exec(head)?.[1]?.toUpperCase());
  if (!kind) throw new CommandError(`${file} is neither iCalendar (.ics) nor vCard (.vcf)`);
  return kind;
}

export function importFile(file: string, given: URL, flags: ConnectionFlags & { replace?: boolean }): Promise<void> {
  return plainly(async () => {
    const bytes = await readFile(file).catch((cause: unknown) => {
      throw new CommandError(`Cannot read ${file}: ${reasonOf(cause)}`, { cause });
    });
    const kind = kindOf(file, bytes);
    const client = createClient({ ...networkOf(flags), auth: await authOf(given, flags), throwOnError: false });
    const url = await destinationOf(client, new URL(given.origin + given.pathname.replace(/\/?$/, '/')), kind);
    const response = await client.post(new URL(flags.replace ? '?import&replace' : '?import', url), {
      headers: { 'Content-Type': kind.mediaType },
      body: bytes,
      stream: true,
    });
    if (!response.ok) throw await refusalOf(response);
    if (response.headers.get('content-type') !== 'application/x-ndjson') {
      response.body.release();
      throw new CommandError('This server has no import, which is a feature of Sabrewing');
    }
    let last: Line | undefined;
    for await (const text of createInterface({ input: response.body.stream() })) {
      last = JSON.parse(text);
      if (last?.reason) process.stderr.write(`sabrewing: ${shown(`${last.item}: ${last.reason}`)}\n`);
    }
    if (!last?.done) throw new CommandError('The import was cut short. Run it again to finish it');
    const others = [last.replaced && `${last.replaced} replaced`, last.unchanged && `${last.unchanged} already there`];
    process.stdout.write(
      `${[`${counted(last.created, 'item')} added to ${url}`, ...others].filter(Boolean).join(', ')}\n`,
    );
    if (last.failed > 0) throw new CommandError(`${counted(last.failed, 'item')} could not be imported`);
  });
}
