import { escapeText } from '../write/escape.js';
import { unwritable, XML_DECLARATION } from '../write/markup.js';
import { formatStatus, type PropStat, PropStatFormatter } from './write-propstat.js';

/** One DAV:response to write (RFC 4918 section 14.24). */
export interface StatusEntry {
  /** Already percent-encoded. */
  href: string;
  /** The status of the whole resource. A response has this or propstats, so it is written only if there are none. */
  status?: number | undefined;
  propStats?: readonly PropStat[] | undefined;
  condition?: string | undefined;
  conditionHrefs?: string[] | undefined;
  description?: string | undefined;
  /** Where a redirect leads. */
  location?: string | undefined;
}

/** Writes a DAV:multistatus piece by piece. */
export interface MultiStatusWriter {
  /** Adds a response. If this throws, nothing was added and the writer can go on. */
  write(entry: StatusEntry): void;
  /** The text written since the last call. */
  take(): string;
  /** Ends the document, and gives the rest of its text. A sync-collection report ends with its token (RFC 6578). */
  end(options?: { syncToken?: string | undefined }): string;
}

/** Starts a DAV:multistatus, with the prefix `d` for `DAV:`. Characters that XML cannot hold become U+FFFD. */
export function createMultiStatusWriter(): MultiStatusWriter {
  const formatter = new PropStatFormatter();
  let output = `${XML_DECLARATION}<d:multistatus xmlns:d="DAV:">`;
  let ended = false;
  const append = (text: string): void => {
    if (ended) throw unwritable('The multistatus has already ended');
    output += text;
  };
  const take = (): string => {
    const text = output;
    output = '';
    return text;
  };
  return {
    take,
    write({ href, status, propStats = [], condition, conditionHrefs, description, location }) {
      let content = status === undefined || propStats.length > 0 ? formatter.format(propStats) : formatStatus(status);
      content += formatter.explanation(condition, conditionHrefs, description);
      if (location !== undefined)
        content += `<d:location><d:href>${escapeText(location, 'replace')}</d:href></d:location>`;
      append(`<d:response><d:href>${escapeText(href, 'replace')}</d:href>${content}</d:response>`);
    },
    end({ syncToken } = {}) {
      if (syncToken !== undefined) append(`<d:sync-token>${escapeText(syncToken, 'replace')}</d:sync-token>`);
      append('</d:multistatus>');
      ended = true;
      return take();
    },
  };
}

/** A whole DAV:multistatus document. */
export function formatMultiStatus(entries: Iterable<StatusEntry>): string {
  const writer = createMultiStatusWriter();
  for (const entry of entries) writer.write(entry);
  return writer.end();
}
