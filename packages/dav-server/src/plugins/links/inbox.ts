import { randomBytes } from 'node:crypto';
import { HttpResponse } from '@sabrewing/http-messages';
import type { Backend, Entry } from '../../backend/types.js';
import type { DavContext, DavMethod, DavPlugin, MethodContext } from '../../core/plugin.js';
import { DavError, isDavError } from '../../errors.js';
import { storeFile, uploadOf } from '../../methods/upload/upload.js';
import { fold, joinPath, nameOf, parentOf } from '../../paths.js';
import { isUploadPart } from '../../upload-parts.js';
import { Receipts } from '../rules/receipts.js';
import { linkBackend } from './view.js';
import { isPrivate, type Visit } from './visit.js';

const MAX_DEPTH = 64;
/** Beyond this many, the time that counting takes would tell how many there are. */
const NUMBERED = 20;
const ROOT: Entry = { path: '', kind: 'folder', size: 0, modified: 0 };

/** What an upload link shows, whatever has been put in it. */
export const EMPTY_FOLDER: Backend = linkBackend({
  stat: async (path) => (path === '' ? ROOT : undefined),
  async *list() {},
  open: async () => undefined,
});

/** `a.txt`, `a (2).txt` and so on. */
function* namesLike(name: string, kind: Entry['kind']): Generator<string, never> {
  const ending = kind === 'file' ? (/(?<=.)(?:\.tar)?\.[^.]{1,16}$/s.exec(name)?.[0] ?? '') : '';
  // Room for the number, in the 255 bytes that most disks allow.
  const characters = [...name.slice(0, name.length - ending.length)].slice(0, 240);
  while (Buffer.byteLength(characters.join('') + ending) > 240) characters.pop();
  yield name;
  for (let number = 2; ; number++)
    yield `${characters.join('')} (${number <= NUMBERED ? number : randomBytes(4).toString('hex')})${ending}`;
}

async function requireAddable(maker: DavContext, path: string): Promise<void> {
  if (isPrivate(maker, path) || !(await maker.tree.can('create', { address: path, path })))
    throw new DavError(403, 'Nothing can be added under this name');
}

/** Without the paths that a refusal may name, which are the maker's. */
function withoutPaths(error: unknown): never {
  if (!isDavError(error) || error.paths.length === 0) throw error;
  throw new DavError(error.status, error.message, { condition: error.condition });
}

/**
 * Takes what visitors upload. To refuse a name would tell that it is taken, so the file gets a number instead. For the
 * same reason, a folder is made where it is missing and shared where it is not.
 */
export class Inbox {
  /** The files that are on their way, so that two uploads of one name do not choose the same. */
  readonly #arriving = new Set<string>();
  readonly #receipts = new Receipts();

  plugin(visit: Visit): DavPlugin {
    const { id } = visit.link;
    const adding = (handle: (context: MethodContext) => Promise<HttpResponse>): DavMethod => ({
      on: ['missing'],
      handle: (context) => handle(context).catch(withoutPaths),
    });
    return {
      name: 'link',
      description: 'A link that takes uploads',
      access: (operation) => operation === 'create',
      mayReach: () => true,
      methods: {
        PUT: adding((context) => this.#put(visit, context)),
        MKCOL: adding(async ({ target }) => {
          await this.#folder(visit, target.address);
          return new HttpResponse(201);
        }),
        PROPFIND: {
          on: ['missing'],
          offered: () => false,
          handle: async (context) => this.#receipts.redeem(context, id),
        },
      },
    };
  }

  /** The maker's path of a folder, which is made if need be. */
  async #folder({ maker, root }: Visit, address: string): Promise<string> {
    const names = address === '' ? [] : address.split('/');
    if (names.length > MAX_DEPTH) throw new DavError(414, `An upload is limited to ${MAX_DEPTH} levels of folders`);
    const { files } = maker.backend;
    let parent = root.path;
    for (const wanted of names) {
      for (const name of namesLike(wanted, 'folder')) {
        const path = joinPath(parent, name);
        // First, so that a refusal is the same whether or not the folder is there.
        await requireAddable(maker, path);
        if (!(await files.stat(path))) {
          await maker.tree.makeFolder(path).catch(async (error: unknown) => {
            if (!(await files.stat(path))) throw error;
          });
        }
        const entry = await files.stat(path);
        if (entry?.kind !== 'folder' || entry.linkTo !== undefined) continue;
        parent = entry.path;
        break;
      }
    }
    return parent;
  }

  async #put(visit: Visit, context: MethodContext): Promise<HttpResponse> {
    const { maker, link, registry } = visit;
    const { address } = context.target;
    // Not a 403: a client that is told this sends the file under its own name.
    if (isUploadPart(address)) throw new DavError(405, 'A temporary file could be neither renamed nor removed here');
    if (context.request.headers.has('content-range')) throw new DavError(400, 'This link takes only whole files');
    const upload = uploadOf(context);
    const folder = await this.#folder(visit, parentOf(address));
    const names = namesLike(nameOf(address), 'file');
    for (;;) {
      const path = joinPath(folder, names.next().value);
      const key = fold((await registry.locations.of(maker.backend, path)) ?? path);
      if (this.#arriving.has(key)) continue;
      this.#arriving.add(key);
      try {
        await requireAddable(maker, path);
        if (await maker.backend.files.stat(path)) continue;
        const response = await storeFile({ tree: maker.tree, target: await maker.tree.find(path) }, upload);
        this.#receipts.issue(context, address, await maker.backend.files.stat(path), link.id);
        return response;
      } finally {
        this.#arriving.delete(key);
      }
    }
  }
}
