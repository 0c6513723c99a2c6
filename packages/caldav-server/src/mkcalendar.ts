import { DavError, type DavMethod, makeCollection, type Resource } from '@sabrewing/dav-server';
import { HttpResponse } from '@sabrewing/http-messages';
import { childElement, createElement, formatElement, parseElement, type XmlElement } from '@sabrewing/xml-service';
import { formatMkcolResponse, type Mkcol, type PropStat, readMkcol } from '@sabrewing/xml-service/dav';
import { CALDAV, failed } from './conditions.js';

/** Its body is that of an extended MKCOL under another name, and so is its answer. */
function readBody(body: XmlElement | undefined): Mkcol {
  if (body && body.name !== `${CALDAV}mkcalendar`)
    throw new DavError(415, 'The body of a MKCALENDAR can only be a CALDAV:mkcalendar document');
  return body && childElement(body, '{DAV:}set')
    ? readMkcol({ ...body, name: '{DAV:}mkcol' })
    : { resourceType: undefined, properties: [] };
}

function refusal(propStats: PropStat[]): HttpResponse {
  const { children } = parseElement(formatMkcolResponse(propStats));
  const body = formatElement(createElement(`${CALDAV}mkcalendar-response`, children));
  return new HttpResponse(403, { headers: { 'Content-Type': 'application/xml; charset=utf-8' }, body });
}

/** RFC 4791 §5.3.1. */
export function mkcalendar(isCalendar: (resource: Resource) => boolean): DavMethod {
  return {
    on: ['file', 'folder', 'missing'],
    offered: ({ target, tree }) => !target.entry && isCalendar(target) && tree.can('create', target),
    async handle(context) {
      const { target, tree } = context;
      if (target.entry)
        throw new DavError(409, 'Something already exists at this URL', { condition: '{DAV:}resource-must-be-null' });
      await tree.check({ type: 'create', target, kind: 'folder', size: 0 });
      if (!isCalendar(target))
        throw failed('calendar-collection-location-ok', 'A calendar belongs directly in /calendars/USER/');
      const refused = await makeCollection(context, readBody(await context.readXml()));
      return refused ? refusal(refused) : new HttpResponse(201, { headers: { 'Cache-Control': 'no-cache' } });
    },
  };
}
