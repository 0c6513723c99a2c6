import { childElements, textOf } from '@sabrewing/xml-service';
import { lookUpHref } from '../../core/href-lookup.js';
import type { DavReport, MethodContext } from '../../core/plugin.js';
import type { Resource } from '../../core/resource.js';
import { DavError } from '../../errors.js';
import { type Answer, answerReport } from './answer.js';

/** Looked up side by side, since a cluster answers each from its database. */
const TOGETHER = 16;

/** RFC 4791 §7.9 and RFC 6352 §8.7. Each href gets an answer, and is checked by itself. */
export function multiget(
  name: string,
  appliesTo: (resource: Resource) => boolean,
  isItem: (resource: Resource) => boolean,
): DavReport {
  async function answerFor(context: MethodContext, href: string): Promise<Answer> {
    const found = await lookUpHref(context, href);
    if (typeof found === 'number' || !isItem(found)) return { href, status: typeof found === 'number' ? found : 404 };
    // Some clients look for the very text that they sent.
    return { resource: found, href: /^\/[!-~]*$/.test(href) ? href : undefined };
  }
  async function* answers(context: MethodContext, hrefs: string[]): AsyncGenerator<Answer> {
    for (let start = 0; start < hrefs.length; start += TOGETHER)
      yield* await Promise.all(hrefs.slice(start, start + TOGETHER).map((href) => answerFor(context, href)));
  }
  return {
    name,
    appliesTo,
    async handle(context, body) {
      if (context.target.concealed)
        throw new DavError(403, 'You may not read here', { condition: '{DAV:}need-privileges' });
      const hrefs = new Set(childElements(body, '{DAV:}href').map((href) => textOf(href).trim()));
      return answerReport(context, body, answers(context, [...hrefs]));
    },
  };
}
