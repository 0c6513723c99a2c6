import { HttpSyntaxError } from './errors.js';
import { formatParameters, readParameters } from './header-list.js';
import { type HeaderInput, linesOf, Scanner, trimSpace } from './scanner.js';

const TARGET = /<[^<>]*>/y;

/** One link of a `Link` header. */
export interface Link {
  /** As written: resolve it against the URL of the response. */
  href: string;
  /** The relation types, in lower case. */
  rel: string[];
  /** Every parameter but `rel`. */
  parameters: Map<string, string>;
}

/** Parses `Link` (RFC 8288), skipping what is unreadable. */
export function parseLinks(header: HeaderInput): Link[] {
  const links: Link[] = [];
  for (const line of linesOf(header)) {
    const scanner = new Scanner(line);
    do {
      scanner.skipSpace();
      const target = scanner.match(TARGET);
      if (target !== undefined) {
        const parameters = readParameters(scanner);
        const rel = parameters.get('rel')?.toLowerCase().match(/\S+/g) ?? [];
        parameters.delete('rel');
        links.push({ href: trimSpace(target.slice(1, -1)), rel: [...rel], parameters });
      }
      scanner.until(',');
    } while (scanner.accept(','));
  }
  return links;
}

/** The reverse of `parseLinks`. */
export function formatLinks(links: Iterable<Pick<Link, 'href' | 'rel'> & Partial<Link>>): string {
  const members = Array.from(links, ({ href, rel, parameters = [] }) => {
    if (/[^\x21-\x7e]|[<>]/.test(href)) {
      throw new HttpSyntaxError('INVALID_VALUE', 'The target of a link must be percent-encoded');
    }
    return `<${href}>${formatParameters([['rel', rel.join(' ')], ...parameters])}`;
  });
  return members.join(', ');
}
