import type { HttpResponse } from '@sabrewing/http-messages';
import { childElement, type XmlElement } from '@sabrewing/xml-service';
import { type PropFind, readPropFind, type StatusEntry } from '@sabrewing/xml-service/dav';
import { multiStatusResponse } from '../../core/multistatus.js';
import type { MethodContext } from '../../core/plugin.js';
import { preferencesOf } from '../../core/request-headers.js';
import type { Existing } from '../../core/resource.js';
import { findProperties } from '../../properties/find.js';
import { requireFewProperties } from '../../properties/update.js';
import { isFull } from '../store/item-reader.js';

/** An item to describe, under the href that the client used if that is given, or an entry that is complete. */
export type ReportAnswer = { readonly resource: Existing; readonly href?: string | undefined } | StatusEntry;

function propertiesAskedBy(context: MethodContext, body: XmlElement): PropFind {
  const asks = ['prop', 'allprop', 'propname'].some((name) => childElement(body, `{DAV:}${name}`));
  const query: PropFind = asks ? readPropFind({ ...body, name: '{DAV:}propfind' }) : { type: 'allprop', include: [] };
  requireFewProperties(context, query.type === 'prop' ? query.names : query.type === 'allprop' ? query.include : []);
  return query;
}

/** The answer to a query or a multiget, with the properties that its body asks for. */
export function answerReport(
  context: MethodContext,
  body: XmlElement,
  answers: AsyncIterable<ReportAnswer>,
): Promise<HttpResponse> {
  const query = propertiesAskedBy(context, body);
  const { minimal } = preferencesOf(context.request);
  async function described(batch: readonly ReportAnswer[]): Promise<StatusEntry[]> {
    const resources = batch.flatMap((answer) => ('resource' in answer ? answer.resource : []));
    const entries = (await findProperties(context, resources, query, { minimal }))[Symbol.iterator]();
    return batch.map((answer) => {
      if (!('resource' in answer)) return answer;
      const { href, propStats }: StatusEntry = entries.next().value;
      return { href: answer.href ?? href, propStats };
    });
  }
  async function* batches(): AsyncGenerator<StatusEntry[]> {
    let batch: ReportAnswer[] = [];
    let bytes = 0;
    for await (const answer of answers) {
      batch.push(answer);
      bytes += 'resource' in answer ? answer.resource.entry.size : 0;
      if (!isFull(batch, bytes)) continue;
      yield described(batch);
      [batch, bytes] = [[], 0];
    }
    yield described(batch);
  }
  return multiStatusResponse(batches(), {
    Vary: 'Brief, Prefer',
    'Preference-Applied': minimal ? 'return=minimal' : null,
  });
}
