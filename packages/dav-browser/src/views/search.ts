import { DavError, type Existing, type MethodContext, nameOf, parentOf, rebase } from '@sabrewing/dav-server';
import type { HttpResponse } from '@sabrewing/http-messages';
import { type Html, html } from '../html.js';
import { MAX_MATCHES, MAX_SECONDS, MAX_TERM_LENGTH, type Outcome, search } from '../search.js';
import { icon } from './icons.js';
import { count, emptyState, streamedPage, trail } from './layout.js';
import { row, table } from './row.js';

const ENDINGS: Record<Outcome | 'failed', string> = {
  complete: '',
  full: `These are the first ${MAX_MATCHES}. Give more of the name, or start in a folder further down.`,
  late: `The search stopped after ${MAX_SECONDS} seconds, so there may be more. Start in a folder further down.`,
  failed: 'The storage failed during the search, so there may be more.',
};

async function* results(context: MethodContext, folder: Existing, term: string, name: string): AsyncGenerator<Html> {
  const { start, end } = table('Matches', { name: 'Name', size: 'Size', date: 'Modified' });
  const placeOf = ({ address }: Existing): Html => {
    const parent = parentOf(address);
    const names = [name, ...rebase(parent, folder.address, '').split('/').filter(Boolean)];
    return html`in <a href="${context.href(parent)}${parent && '/'}"><bdi>${names.join(' / ')}</bdi></a>`;
  };
  const searching = search(context, folder, term);
  let [found, outcome]: [number, keyof typeof ENDINGS] = [0, 'failed'];
  try {
    for (let step = await searching.next(); ; step = await searching.next()) {
      if (step.done) {
        outcome = step.value;
        break;
      }
      const rows = await Promise.all(step.value.map((match) => row(context, match, { note: placeOf(match) })));
      yield html`${found === 0 && start}${rows}`;
      found += rows.length;
    }
  } catch (error) {
    // The status has gone out.
    context.server.report(error, context.request);
  } finally {
    await searching.return('late');
  }
  yield html`${found > 0 ? end : emptyState('search', html`No name holds “<bdi>${term}</bdi>”`)}</div>
    <div class="summary"><p id="tally">${count(found)} ${found === 1 ? 'match' : 'matches'}. ${ENDINGS[outcome]}</p></div>`;
}

/** It is sent while the search runs. */
export function searchPage(context: MethodContext, folder: Existing, rootTitle: string): HttpResponse {
  const term = context.request.query.get('search')?.trim() ?? '';
  if (term.length > MAX_TERM_LENGTH) throw new DavError(400, `A search is limited to ${MAX_TERM_LENGTH} characters`);
  const [href, name] = [context.href(folder), nameOf(folder.address) || rootTitle];
  async function* main(): AsyncGenerator<Html> {
    yield html`<h1>Search in <bdi>${name}</bdi></h1>
      <div class="toolbar"><form role="search" action="${href}">
        ${icon('search')}<input type="search" name="search" value="${term}" maxlength="${MAX_TERM_LENGTH}" placeholder="Search by name" aria-label="Search all folders below">
      </form></div>`;
    if (term === '') return;
    yield html`<div id="listing" class="results" tabindex="-1" data-href="${href}" data-root="${context.href('')}"><div class="card">`;
    yield* results(context, folder, term, name);
    yield html`</div>`;
  }
  return streamedPage({ title: `Search in ${name}`, header: trail(context, folder, rootTitle, 'Search') }, main());
}
