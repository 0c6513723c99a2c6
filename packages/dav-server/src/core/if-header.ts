import { DavError } from '../errors.js';

/** One test of a resource: that it has a lock token or an entity tag, or with `not` that it has not. */
export type Condition = { not: boolean } & ({ token: string } | { etag: string });

/** Conditions that must all hold, for the resource at `url` or else for the request's own. */
export interface ConditionList {
  url: string | undefined;
  conditions: Condition[];
}

const LEXEME = /[ \t,]*(?:<([^<>]+)>|\[([ \t]*(?:W\/)?"[^"]*"[ \t]*|[^\]"[]*)\]|([()]|not)|$)/iy;

function malformed(problem: string): DavError {
  return new DavError(400, `The If header is malformed: ${problem}`);
}

/** Parses `If` (RFC 4918 §10.4.2). An entity tag without its quotes is let through, and matches nothing. */
export function parseIfHeader(header: string): ConditionList[] {
  const lists: ConditionList[] = [];
  let url: string | undefined;
  let wantsList = true;
  let open: Condition[] | undefined;
  let not = false;
  for (LEXEME.lastIndex = 0; ; ) {
    const position = LEXEME.lastIndex;
    const match = LEXEME.exec(header);
    if (!match) throw malformed(`unexpected text after position ${position}`);
    const [, bracketed, etag, mark] = match;
    if (bracketed === undefined && etag === undefined && mark === undefined) break;
    if (!open) {
      if (mark === '(') open = [];
      else if (bracketed === undefined || (wantsList && url !== undefined)) throw malformed('expected "("');
      else [url, wantsList] = [bracketed, true];
    } else if (bracketed !== undefined || etag !== undefined) {
      open.push(etag === undefined ? { not, token: bracketed ?? '' } : { not, etag: etag.trim() });
      not = false;
    } else if (mark === ')' && open.length > 0 && !not) {
      lists.push({ url, conditions: open });
      [open, wantsList] = [undefined, false];
    } else if (mark?.toLowerCase() === 'not' && !not) {
      not = true;
    } else {
      throw malformed('expected a lock token in <> or an entity tag in []');
    }
  }
  if (open || wantsList) throw malformed('expected a list of conditions in ()');
  return lists;
}
