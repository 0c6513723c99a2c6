import { guessContentType } from '@sabrewing/http-messages';
import { toDate } from '@sabrewing/http-utils';
import { createElement } from '@sabrewing/xml-service';
import type { Entry } from '../backend/types.js';
import type { DavContext, DavPlugin, LiveProperty } from '../core/plugin.js';
import type { Existing, Resource } from '../core/resource.js';
import { nameOf } from '../paths.js';

const FIRST_TIME = Date.parse('0001-01-01T00:00:00Z');
const LAST_TIME = Date.UTC(9999, 11, 31);
const COLLECTION = createElement('{DAV:}collection');

/** A disk can hold times that no date format can. */
const clamp = (time: number): number => Math.min(Math.max(time || 0, FIRST_TIME), LAST_TIME);

/** Formats to the second, and remembers the last answer: neighbours in a folder often share it. */
function formatter(format: (time: number) => string): (time: number) => string {
  let last = { second: Number.NaN, text: '' };
  return (time) => {
    const second = Math.floor(clamp(time) / 1000);
    if (second !== last.second) last = { second, text: format(second * 1000) };
    return last.text;
  };
}

export const httpDate: (time: number) => string = formatter(toDate);
const isoDate = formatter((time) => new Date(time).toISOString().replace('.000', ''));

export function contentTypeOf(entry: Entry): string {
  return entry.contentType ?? guessContentType(entry.path) ?? 'application/octet-stream';
}

/** The `resourcetype` that a folder has, or would have. */
export function folderTypes(folder: Resource, context: DavContext): string[] {
  const added = context.server.plugins.flatMap((plugin) => plugin.resourceTypes?.(folder, context) ?? []);
  return [COLLECTION.name, ...new Set(added)];
}

/** A client may always replace it with a value of its own (RFC 4918 §15.2). */
export const DISPLAY_NAME = '{DAV:}displayname';

/** Protected whether or not a plugin provides them, so that nobody can store a false one. */
export const ALWAYS_PROTECTED: readonly string[] = [
  '{DAV:}lockdiscovery',
  '{DAV:}supportedlock',
  '{DAV:}quota-available-bytes',
  '{DAV:}quota-used-bytes',
];

/** The core's properties and the plugins', by name. Of those that share a name, the first that applies answers. */
export function liveProperties(plugins: readonly DavPlugin[]): Map<string, LiveProperty[]> {
  const reports = plugins.flatMap((plugin) => plugin.reports ?? []);
  const typed = plugins.some((plugin) => plugin.resourceTypes);
  const usual: Record<string, (resource: Existing, context: DavContext) => string | number | object | undefined> = {
    '{DAV:}resourcetype': (resource, context) => {
      if (resource.entry.kind !== 'folder') return '';
      return typed ? folderTypes(resource, context).map((type) => createElement(type)) : COLLECTION;
    },
    [DISPLAY_NAME]: ({ address }) => nameOf(address),
    '{DAV:}getcontentlength': ({ entry }) => (entry.kind === 'file' ? entry.size : undefined),
    '{DAV:}getcontenttype': ({ entry }) => (entry.kind === 'file' ? contentTypeOf(entry) : undefined),
    '{DAV:}getetag': ({ entry }) => entry.etag,
    '{DAV:}getlastmodified': ({ entry }) => httpDate(entry.modified),
    '{DAV:}creationdate': ({ entry }) => (entry.created === undefined ? undefined : isoDate(entry.created)),
  };
  const properties: LiveProperty[] = [
    ...Object.entries(usual).map(([name, get]) => ({ name, get, inAllProp: true })),
    {
      name: '{DAV:}supported-report-set',
      get: (resource) =>
        reports
          .filter((report) => report.appliesTo?.(resource) ?? true)
          .map(({ name }) => ({ '{DAV:}supported-report': { '{DAV:}report': createElement(name) } })),
    },
    ...plugins.toReversed().flatMap((plugin) => plugin.properties ?? []),
  ];
  const table = new Map<string, LiveProperty[]>();
  for (const property of properties) table.set(property.name, [property, ...(table.get(property.name) ?? [])]);
  return table;
}
