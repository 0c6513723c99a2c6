import { placeOf } from '../backend/place.js';
import type { Backend, Entry, FileStore } from '../backend/types.js';
import { DavSetupError } from '../errors.js';
import { fold, joinPath, nameOf, SCRATCH_PREFIX } from '../paths.js';
import { PRINCIPALS } from '../plugins/principals/principal-tree.js';
import { COLLECTION, ROOT } from './layout.js';

/** What `check` can be told, to be more certain. */
export interface CollectionsCheckOptions {
  /** All logins. A folder of another name is then not taken for a user's. */
  users?: Iterable<string> | undefined;
  /** The users' home folders, whose members of the same names would be covered. */
  homes?: Iterable<string> | undefined;
}

interface Names {
  readonly name: string;
  readonly root: string;
  readonly extension: string;
}

/** What vdirsyncer, khal and file managers leave in a folder. */
const HARMLESS = /^(?:\..*|displayname|color|description|order|thumbs\.db|desktop\.ini|lost\+found)$/is;
const CLAIMED = 'claimed';

async function* membersOf(files: FileStore, folder: string): AsyncGenerator<Entry> {
  for await (const batch of files.list(folder)) yield* batch;
}

/** The first thing in the folder that is no user, collection or item. */
async function strangerIn(
  files: FileStore,
  folder: string,
  level: number,
  extension: string,
  users?: ReadonlySet<string>,
): Promise<string | undefined> {
  for await (const { path, kind } of membersOf(files, folder)) {
    const name = nameOf(path);
    if (HARMLESS.test(name)) continue;
    const fits = level === COLLECTION ? kind === 'file' && fold(name).endsWith(extension) : kind === 'folder';
    if (!fits || (level === ROOT && users && !users.has(name.normalize('NFC')))) return path;
    const stranger = kind === 'folder' ? await strangerIn(files, path, level + 1, extension) : undefined;
    if (stranger !== undefined) return stranger;
  }
  return undefined;
}

/**
 * Throws if the storage has something else at the names that the plugin takes. The root is ours if a record says so, or,
 * as after a restore without the state, if it holds nothing but users, collections and items.
 */
export async function claimRoot(
  backend: Backend,
  { name, root, extension }: Names,
  { users, homes = [] }: CollectionsCheckOptions,
): Promise<void> {
  const { files } = backend;
  const inTheWay = (path: string, reason: string): DavSetupError =>
    new DavSetupError('FOLDER_UNUSABLE', `${JSON.stringify(`/${path}`)} is in the way: ${reason}. Move or rename it`);
  const taken = [PRINCIPALS, `.well-known/${name}`, root];
  const covered = [...homes].filter((home) => home !== '').flatMap((home) => taken.map((path) => joinPath(home, path)));
  for await (const { path } of membersOf(files, '')) if (path !== root && fold(path) === root) covered.push(path);
  for (const path of [...taken.slice(0, -1), ...covered])
    if (await files.stat(path)) throw inTheWay(path, `${name} needs that name`);

  const found = await files.stat(root);
  if (found && (found.kind !== 'folder' || found.linkTo !== undefined))
    throw inTheWay(root, `${name} needs a real folder there`);
  const place = await placeOf(backend, root);
  const key = `${CLAIMED}/${place?.path}`;
  if (found && (await place?.stores.records?.get(name, [key]))?.has(key)) return;
  const logins = users && new Set([...users].map((user) => user.normalize('NFC')));
  const stranger = found && (await strangerIn(files, root, ROOT, extension, logins));
  if (stranger !== undefined)
    throw inTheWay(stranger, `/${root} is for ${name} alone, and holds only USER/COLLECTION/ITEM${extension}`);
  if (!place?.stores.records || backend.isReadOnly?.(root)) return;
  await place.backend.transaction([joinPath(place.path, `${SCRATCH_PREFIX}claim`)], async ({ records }) =>
    records?.update(name, new Map([[key, '1']])),
  );
}
