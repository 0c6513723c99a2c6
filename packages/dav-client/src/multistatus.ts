import type { ClientResponse } from '@sabrewing/client';
import { parseMimeType } from '@sabrewing/http-utils';
import { isXmlError, type ReadContext, type ReadOptions, type XmlElement } from '@sabrewing/xml-service';
import { readMultiStatusDocument, type StatusResult } from '@sabrewing/xml-service/dav';
import { DavClientError, type DavFailure, printable } from './errors.js';
import { pathOf } from './paths.js';

/** Property values by name in Clark notation: text, or what the `elementMap` makes of them. */
export type DavProperties = Map<string, unknown>;

/** What a multistatus says about one resource. */
export interface DavResult {
  /** As the server wrote it. */
  href: string;
  /** Absent if the href is outside the base URL. */
  path: string | undefined;
  /** The status of the whole resource, if it has one. */
  status: number | undefined;
  /** By status. A property that failed has the value `null`. */
  properties: Map<number, DavProperties>;
  condition: string | undefined;
  description: string | undefined;
}

/** A multistatus that was read. */
export interface DavMultiStatus {
  responses: DavResult[];
  /** From a sync-collection report (RFC 6578). */
  syncToken: string | undefined;
}

export const isSuccess = (status: number): boolean => status >= 200 && status < 300;

export const charsetOf = ({ headers }: ClientResponse): string | undefined =>
  parseMimeType(headers.get('content-type'))?.parameters.get('charset');

/** Some servers forget to escape a name. That is mended, but no character is given up: the value may be written back. */
export const mendMarkup: ReadOptions['mend'] = (flaw) => flaw === 'markup';

export const readingOf = (response: ClientResponse): ReadOptions => ({
  encoding: charsetOf(response),
  mend: mendMarkup,
});

/** The deserializer of DAV:multistatus in a client's XML service. */
export function mapMultiStatus(root: XmlElement, context: ReadContext, base: string): DavMultiStatus {
  const { responses, syncToken } = readMultiStatusDocument(root);
  const results = responses.flatMap(({ hrefs, status, condition, description, properties: elements }) => {
    const properties = new Map<number, DavProperties>();
    for (const [code, group] of elements) {
      const values = Array.from(group, ([name, item]) => [name, isSuccess(code) ? context.read(item) : null] as const);
      properties.set(code, new Map(values));
    }
    const from = context.contextUri ?? base;
    return hrefs.map((href) => ({ href, path: pathOf(href, from, base), status, properties, condition, description }));
  });
  return { responses: results, syncToken };
}

/** Everything in a response that is not a success. */
export function failuresOf(result: StatusResult, from: string, base: string): DavFailure[] {
  return result.hrefs.flatMap((href) => {
    const failure = (status: number, part: Pick<StatusResult, 'condition' | 'description'>, property?: string) => ({
      href,
      path: pathOf(href, from, base),
      status,
      property,
      condition: part.condition ?? result.condition,
      description: part.description ?? result.description,
    });
    if (result.status !== undefined && !isSuccess(result.status)) return failure(result.status, result);
    return result.propStats
      .filter(({ status }) => !isSuccess(status))
      .flatMap((stat) => {
        const names = stat.properties.size > 0 ? [...stat.properties.keys()] : [undefined];
        return names.map((name) => failure(stat.status, stat, name));
      });
  });
}

/** Makes the reader's complaint about an answer ours. Other errors pass. */
export function unreadable(error: unknown, path: string, response: ClientResponse, what = 'multistatus'): unknown {
  if (!isXmlError(error)) return error;
  const { status, headers } = response;
  const detail = /html/i.test(headers.get('content-type') ?? '')
    ? 'it is a web page. Is this a WebDAV URL, and is the login right?'
    : printable(error.message);
  const reason = `the server's answer (${status}) is not a WebDAV ${what}: ${detail}`;
  return new DavClientError('BAD_RESPONSE', path, reason, { status, response, cause: error });
}
