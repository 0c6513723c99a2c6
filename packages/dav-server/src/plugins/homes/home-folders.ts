import { PathMutex } from '../../backend/path-mutex.js';
import type { Backend } from '../../backend/types.js';
import { ensureFolder } from '../../core/ensure-folder.js';
import { DavError } from '../../errors.js';
import { ancestorsOf, fold, joinPath, nameOf, SCRATCH_PREFIX } from '../../paths.js';

const MAX_CHECKED = 10_000;
const OWNER = '{urn:sabrewing}login';

/** A reserved name, so no request reaches the property that is kept under it. */
const claimOn = (home: string): string => joinPath(home, `${SCRATCH_PREFIX}home`);

/** The folder's stored path, or `undefined` if it is missing where nothing can be made. */
export async function provide(backend: Backend, path: string): Promise<string | undefined> {
  if (backend.isReadOnly?.(path) && !(await backend.files.stat(path))) return undefined;
  return ensureFolder(backend, path);
}

/** Whether the storage spells the user's name otherwise, at any step of the path. */
async function isRespelled({ files }: Backend, login: string, wanted: string): Promise<boolean> {
  for (const step of [wanted, ...ancestorsOf(wanted)]) {
    const stored = nameOf(step).includes(login) ? await files.stat(step) : undefined;
    if (stored && !nameOf(stored.path).includes(login)) return true;
  }
  return false;
}

/**
 * To the storage, `Bob` may be `bob`. They are two logins, and a folder belongs to the one that it is spelled for. Where
 * a disk does not keep the spelling that it was given, it is noted whose folder that is.
 */
export class HomeFolders {
  readonly #mutex = new PathMutex();
  /** The stored paths that a login and the folder that it wants have been found to own. */
  readonly #checked = new Map<string, string>();

  /** As `provide`. Throws if the folder is another login's. */
  async of(backend: Backend, login: string, wanted: string): Promise<string | undefined> {
    const key = `${login}/${wanted}`;
    const known = this.#checked.get(key);
    const found = known === undefined ? undefined : await backend.files.stat(wanted);
    if (found?.kind === 'folder' && (found.linkTo ?? found.path) === known) return known;
    const home = await this.#mutex.run([fold(wanted)], () => this.#claim(backend, login, wanted));
    if (this.#checked.size >= MAX_CHECKED) this.#checked.clear();
    if (home !== undefined) this.#checked.set(key, home);
    return home;
  }

  async #claim(backend: Backend, login: string, wanted: string): Promise<string | undefined> {
    const respelled = await isRespelled(backend, login, wanted);
    const found = await backend.files.stat(wanted);
    const claim = found && claimOn(found.linkTo ?? found.path);
    const owner = claim === undefined ? undefined : (await backend.properties.get([claim])).get(claim)?.get(OWNER);
    if (owner !== login && (respelled || (owner !== undefined && fold(owner) === fold(login))))
      throw new DavError(403, 'The home folder of this name is spelled for another user');
    const home = await provide(backend, wanted);
    if (home !== undefined && !found && (await isRespelled(backend, login, wanted)))
      await backend.transaction([home], ({ properties }) =>
        properties.update(claimOn(home), new Map([[OWNER, login]])),
      );
    return home;
  }
}
