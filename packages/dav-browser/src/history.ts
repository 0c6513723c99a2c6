import { type DavContext, type Existing, isWithin, joinPath, nameOf } from '@sabrewing/dav-server';
import { propertiesOfAll, textIn } from './facts.js';

const HISTORY = '.sabrewing-history';
const FACTS = ['{urn:sabrewing}kept-at', '{urn:sabrewing}kept-by'] as const;
/** A name that would pass for a version's has one more underscore in the history. */
const LIKE_A_VERSION = /^_*\d{4}-\d\d-\d\dT\d\d\.\d\d\.\d\d\.\d{3}Z /;
const MAX_SECONDS = 10;

/** Something that was replaced or deleted. */
export interface Version {
  /** In the history. */
  resource: Existing;
  /** The path that it had. */
  original: string;
  time: number;
  user: string | undefined;
}

export const hasHistory = ({ server }: DavContext, { address, concealed }: Existing): boolean =>
  server.plugin('history') !== undefined && !concealed && !isWithin(address, HISTORY);

/** The folder in which the versions of a stored path lie. */
export const mirrorOf = (path: string): string =>
  joinPath(
    HISTORY,
    path
      .split('/')
      .map((name) => (LIKE_A_VERSION.test(name) ? `_${name}` : name))
      .join('/'),
  );

const isVersion = ({ address }: Existing): boolean =>
  LIKE_A_VERSION.test(nameOf(address)) && !nameOf(address).startsWith('_');

async function* membersOf({ tree }: DavContext, path: string): AsyncGenerator<Existing[]> {
  const mirror = await tree.find(mirrorOf(path));
  if (mirror.entry) yield* tree.list(mirror);
}

/** The last `limit` of them, the newest first. Their names sort by time. */
async function newestOf(past: DavContext, original: string, limit: number): Promise<Version[]> {
  let found: Existing[] = [];
  for await (const batch of membersOf(past, original))
    found = [...found, ...batch.filter(isVersion)].sort((a, b) => (a.address < b.address ? 1 : -1)).slice(0, limit);
  const facts = await propertiesOfAll(past, found, { type: 'prop', names: [...FACTS] });
  return found.map((resource, index) => {
    const [time = '', user] = FACTS.map((name) => textIn(facts[index], name));
    return { resource, original, time: Date.parse(time), user };
  });
}

/** A request's own tree has the history only if its URL is in there. */
const withHistory = ({ server, user, request }: DavContext): Promise<DavContext> => server.open({ user, request });

export async function versionsOf(context: DavContext, file: Existing, limit: number): Promise<Version[]> {
  const versions = await newestOf(await withHistory(context), file.path, limit);
  return versions.filter(({ resource }) => resource.entry.kind === 'file');
}

/** The last version of each name that a folder no longer has, the newest first. */
export async function deletedIn(
  context: DavContext,
  folder: Existing,
): Promise<{ versions: Version[]; complete: boolean }> {
  const past = await withHistory(context);
  const deadline = performance.now() + MAX_SECONDS * 1000;
  const versions: Version[] = [];
  const result = (complete: boolean) => ({ versions: versions.sort((a, b) => b.time - a.time), complete });
  for await (const batch of membersOf(past, folder.path)) {
    for (const { address } of batch.filter((member) => !isVersion(member))) {
      if (performance.now() > deadline) return result(false);
      const name = nameOf(address);
      const path = joinPath(folder.path, LIKE_A_VERSION.test(name) ? name.slice(1) : name);
      if (!(await context.backend.files.stat(path))) versions.push(...(await newestOf(past, path, 1)));
    }
  }
  return result(true);
}
