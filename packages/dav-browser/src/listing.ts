import { type Existing, type MethodContext, nameOf } from '@sabrewing/dav-server';
import { Query } from '@sabrewing/http-utils';
import { kindOf } from './kinds.js';

/** A page of this many rows is quick to send and to lay out, however large the folder. */
export const PAGE_SIZE = 500;

const COLUMNS = ['name', 'size', 'date'] as const;
export type Column = (typeof COLUMNS)[number];

/** Which part of a folder is shown. It lives in the page's query. */
export interface View {
  sort: Column;
  descending: boolean;
  filter: string;
  page: number;
  /** Only folders and pictures, as tiles. */
  gallery: boolean;
}

export interface Listing {
  view: View;
  rows: Existing[];
  /** How many pass the filter, on all pages. */
  matching: number;
  total: number;
  hasPictures: boolean;
}

const collator = new Intl.Collator('en', { numeric: true });
/** Without case and accents. */
export const searchable = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/\p{Diacritic}/gu, '')
    .toLowerCase();

export function queryOf({ sort, descending, filter, page, gallery }: View): string {
  const query = new Query({
    q: filter || undefined,
    sort: sort === 'name' ? undefined : sort,
    order: descending ? 'desc' : undefined,
    view: gallery ? 'gallery' : undefined,
    page: page > 1 ? page : undefined,
  }).toString();
  return query && `?${query}`;
}

export async function readListing({ request, tree, target }: MethodContext): Promise<Listing> {
  const { query } = request;
  const sort = COLUMNS.find((column) => column === query.get('sort')) ?? 'name';
  const descending = query.get('order') === 'desc';
  const filter = query.get('q')?.trim() ?? '';
  const gallery = query.get('view') === 'gallery';
  const wanted = searchable(filter);

  const found: { resource: Existing; name: string }[] = [];
  let total = 0;
  let hasPictures = false;
  for await (const batch of tree.list(target)) {
    total += batch.length;
    for (const resource of batch) {
      const name = nameOf(resource.address);
      hasPictures ||= kindOf(resource) === 'image';
      if (gallery && resource.entry.kind === 'file' && kindOf(resource) !== 'image') continue;
      if (wanted === '' || searchable(name).includes(wanted)) found.push({ resource, name });
    }
  }
  const rank = ({ entry }: Existing): number => (sort === 'size' ? entry.size : sort === 'date' ? entry.modified : 0);
  const isFile = ({ entry }: Existing): number => Number(entry.kind === 'file');
  found.sort(
    (a, b) =>
      isFile(a.resource) - isFile(b.resource) ||
      (rank(a.resource) - rank(b.resource) || collator.compare(a.name, b.name)) * (descending ? -1 : 1),
  );

  const page = Math.max(1, Math.min(Math.floor(Number(query.get('page'))) || 1, Math.ceil(found.length / PAGE_SIZE)));
  const rows = found.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE).map(({ resource }) => resource);
  return { view: { sort, descending, filter, page, gallery }, rows, matching: found.length, total, hasPictures };
}
