import { DavError } from '@sabrewing/dav-server';

export const CALDAV = '{urn:ietf:params:xml:ns:caldav}';

/** A precondition of RFC 4791 has failed. */
export const failed = (condition: string, message: string): DavError =>
  new DavError(403, message, { condition: CALDAV + condition });

export const invalidData = (message: string): DavError => failed('valid-calendar-data', message);

/** Text from an item, made short enough for a message. */
export const quoted = (text: string): string => JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
