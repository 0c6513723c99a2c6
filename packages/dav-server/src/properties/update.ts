import { parseDate } from '@sabrewing/http-utils';
import { formatElement, textOf, type XmlElement } from '@sabrewing/xml-service';
import type { PropertyChange, PropStat } from '@sabrewing/xml-service/dav';
import type { DavContext, LiveProperty } from '../core/plugin.js';
import type { Resource } from '../core/resource.js';
import { DavError, isDavError } from '../errors.js';
import { liveTable } from './find.js';
import { ALWAYS_PROTECTED, DISPLAY_NAME } from './live.js';

const LAST_MODIFIED = '{DAV:}getlastmodified';
const OWNCLOUD_MODIFIED = '{DAV:}lastmodified';
const WINDOWS_MODIFIED = '{urn:schemas-microsoft-com:}Win32LastModifiedTime';

/** With its namespace. A listing repeats each name for every member. */
const MAX_NAME_LENGTH = 1024;

type Refusal = Omit<PropStat, 'properties'>;

const PROTECTED: Refusal = { status: 403, condition: '{DAV:}cannot-modify-protected-property' };
const NO_TIMES: Refusal = { status: 403, description: 'The disk does not let the server set times' };
const NOT_A_TIME: Refusal = { status: 409, description: 'The value is not an HTTP date, or seconds since 1970' };

/** What a list of property changes comes to. Nothing may be stored if any is refused. */
export interface Update {
  names: string[];
  dead: Map<string, string | undefined>;
  modified: number | undefined;
  refused: Map<string, Refusal>;
}

/** A time as ownCloud's clients write it, in seconds since 1970. */
export function parseSeconds(text: string): number | undefined {
  return /^-?\d{1,11}(?:\.\d+)?$/.test(text) ? Math.round(Number(text) * 1000) : undefined;
}

const timeIn = (text: string): number | undefined => parseDate(text)?.getTime() ?? parseSeconds(text.trim());

export function requireFewProperties(context: DavContext, names: readonly string[]): void {
  const limit = context.server.limits.maxProperties;
  if (names.length > limit) throw new DavError(413, `One request is limited to ${limit} properties`);
  if (names.some((name) => name.length > MAX_NAME_LENGTH))
    throw new DavError(413, `A property's name is limited to ${MAX_NAME_LENGTH} characters`);
}

/** Why a live property does not take the value, if it does not. */
function refusalBy(
  chain: readonly LiveProperty[],
  value: XmlElement | undefined,
  target: Resource,
  context: DavContext,
): Refusal | undefined {
  const property = chain.find((candidate) => candidate.appliesTo?.(target, context) ?? true);
  if (!property?.accept) return property?.name === DISPLAY_NAME ? undefined : PROTECTED;
  try {
    property.accept(value, target, context);
    return undefined;
  } catch (error) {
    if (!isDavError(error)) throw error;
    return { status: error.status, condition: error.condition, description: error.message };
  }
}

/** Works through the changes in order (RFC 4918 §9.2), so that the last one for a name counts. */
export function planUpdate(context: DavContext, target: Resource, changes: readonly PropertyChange[]): Update {
  const canSetTime = context.backend.files.setModified !== undefined;
  requireFewProperties(
    context,
    changes.map(({ name }) => name),
  );
  const live = liveTable(context);
  const names = [...new Set(changes.map(({ name }) => name))];
  const update: Update = { names, dead: new Map(), modified: undefined, refused: new Map() };
  for (const change of changes) {
    const { name } = change;
    const element = change.type === 'set' ? change.element : undefined;
    // WinSCP sets the live property, and rclone ownCloud's. Windows sets its own, which it expects to get back as well.
    if (element && canSetTime && name === WINDOWS_MODIFIED)
      update.modified = parseDate(textOf(element))?.getTime() ?? update.modified;
    if (element && (name === LAST_MODIFIED || name === OWNCLOUD_MODIFIED)) {
      update.modified = timeIn(textOf(element));
      if (!canSetTime) update.refused.set(name, PROTECTED);
      else if (update.modified === undefined) update.refused.set(name, NOT_A_TIME);
    } else {
      const chain = live.get(name);
      const refusal = ALWAYS_PROTECTED.includes(name) ? PROTECTED : chain && refusalBy(chain, element, target, context);
      if (refusal) update.refused.set(name, refusal);
      else update.dead.set(name, element && formatElement(element));
    }
  }
  return update;
}

/** The storage has refused the time. Windows sends its own after each upload, and would take a refusal for a failed one. */
export function dropTime(update: Update): void {
  update.modified = undefined;
  for (const name of [LAST_MODIFIED, OWNCLOUD_MODIFIED])
    if (update.names.includes(name)) update.refused.set(name, NO_TIMES);
}

/** Each property's outcome. If one was refused, the others failed with it (424). */
export function propStatsOf({ names, refused }: Pick<Update, 'names' | 'refused'>): PropStat[] {
  const otherwise: Refusal = { status: refused.size > 0 ? 424 : 200 };
  const groups = new Map<Refusal, [string, string][]>();
  for (const name of names) {
    const outcome = refused.get(name) ?? otherwise;
    const group = groups.get(outcome) ?? [];
    groups.set(outcome, group);
    group.push([name, '']);
  }
  return Array.from(groups, ([outcome, properties]) => ({ ...outcome, properties }));
}
