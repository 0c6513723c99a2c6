import { percentDecode } from '@sabrewing/http-utils';
import { childElements, textOf } from '@sabrewing/xml-service';
import { lookUpHref } from '../../core/href-lookup.js';
import type { DavReport, MethodContext } from '../../core/plugin.js';
import { type Existing, exists, type Resource } from '../../core/resource.js';
import { DavError } from '../../errors.js';
import type { Summary } from '../format.js';
import type { ItemStore } from '../store/item-store.js';
import { answerReport, type ReportAnswer } from './answer.js';

/** Looked up side by side, since a cluster answers each from its database. */
const TOGETHER = 16;

/** What a resource is. */
interface Kinds {
  isSearchable(resource: Resource): boolean;
  isCollection(resource: Resource): boolean;
  isItem(resource: Resource): boolean;
}

/** RFC 4791 §7.9 and RFC 6352 §8.7. Each href gets an answer, and is checked by itself. */
export function multiget<Parsed, Summed extends Summary>(
  name: string,
  store: ItemStore<Parsed, Summed>,
  { isSearchable, isCollection, isItem }: Kinds,
): DavReport {
  /** Those of many hrefs that the index knows, which spares asking the storage about each. */
  async function indexed(context: MethodContext, hrefs: readonly string[]): Promise<Map<string, Existing>> {
    const { target, tree } = context;
    const found = new Map<string, Existing>();
    if (hrefs.length <= TOGETHER || !exists(target) || !isCollection(target)) return found;
    const index = store.indexOf(context, target.path);
    if (!(await index.refreshIfCheap(context, target))) return found;
    const base = context.href(target);
    const wanted = new Map(
      hrefs.flatMap((href) => {
        const member =
          href.startsWith(base) && !href.includes('?')
            ? index.members.get(percentDecode(href.slice(base.length)))
            : undefined;
        return member ? [[member.entry, href] as const] : [];
      }),
    );
    for (const resource of await tree.sift(target, [...wanted.keys()]))
      found.set(wanted.get(resource.entry) ?? '', resource);
    return found;
  }

  async function* answers(context: MethodContext, hrefs: string[]): AsyncGenerator<ReportAnswer> {
    const known = await indexed(context, hrefs);
    for (let start = 0; start < hrefs.length; start += TOGETHER) {
      const some = hrefs.slice(start, start + TOGETHER);
      const resources = await Promise.all(some.map((href) => known.get(href) ?? lookUpHref(context, href)));
      for (const [index, href] of some.entries()) {
        const found = resources[index] ?? 404;
        if (typeof found === 'number' || !isItem(found))
          yield { href, status: typeof found === 'number' ? found : 404 };
        // Some clients look for the very text that they sent.
        else yield { resource: found, href: /^\/[!-~]*$/.test(href) ? href : undefined };
      }
    }
  }

  return {
    name,
    appliesTo: isSearchable,
    async handle(context, body) {
      if (context.target.concealed)
        throw new DavError(403, 'You may not read here', { condition: '{DAV:}need-privileges' });
      const hrefs = new Set(childElements(body, '{DAV:}href').map((href) => textOf(href).trim()));
      hrefs.delete('');
      return answerReport(context, body, answers(context, [...hrefs]));
    },
  };
}
