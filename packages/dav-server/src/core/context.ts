import { type HttpRequest, type Identity, identityKey } from '@sabrewing/http-messages';
import { encodePath } from '@sabrewing/http-utils';
import type { XmlElement } from '@sabrewing/xml-service';
import type { Backend, Stores } from '../backend/types.js';
import type { Engine } from './engine.js';
import { type ConditionList, parseIfHeader } from './if-header.js';
import type { DavContext, DavServer, MethodContext } from './plugin.js';
import { PluginHooks } from './plugin-hooks.js';
import { checkConditionals, checkIfHeader } from './preconditions.js';
import { conceal, type Resource, resolve } from './resource.js';
import { Access } from './tree/access.js';
import { Committer } from './tree/committer.js';
import { Tree } from './tree/tree.js';
import { contentOf, parseXmlBody, refuseContentCoding } from './xml-body.js';

export type { DavContext };

const NO_TOKENS: ReadonlySet<string> = new Set();
const NO_SPACES: readonly string[] = [];
const NO_TARGET: Resource = { address: '', path: '', entry: undefined, hasParent: false };
const CONDITIONALS = ['if-match', 'if-none-match', 'if-unmodified-since'];

export class RequestContext implements MethodContext {
  readonly server: DavServer;
  readonly request: HttpRequest;
  readonly user: Identity | undefined;
  readonly tree: Tree;
  readonly backend: Backend;
  readonly lockTokens: ReadonlySet<string>;
  target: Resource = NO_TARGET;
  readonly #engine: Engine;
  readonly #committer: Committer;
  readonly #lists: ConditionList[] | undefined;
  #hrefBase: string | undefined;
  #xml: Promise<XmlElement | undefined> | undefined;

  /** `spaces` are those that the backend has. */
  constructor(
    engine: Engine,
    request: HttpRequest,
    backend: Backend,
    tokens: ReadonlySet<string> = NO_TOKENS,
    spaces: readonly string[] = NO_SPACES,
  ) {
    this.#engine = engine;
    this.server = engine.server;
    this.request = request;
    this.user = request.attached(identityKey);
    this.backend = backend;
    const header = request.headers.get('if');
    this.#lists = header === undefined ? undefined : parseIfHeader(header);
    const named = this.#lists?.flatMap((list) =>
      list.conditions.flatMap((test) => ('token' in test ? test.token : [])),
    );
    this.lockTokens = named ? new Set(named) : tokens;
    const hooks = new PluginHooks(this, engine.guards, spaces);
    const access = new Access(backend, hooks);
    this.#committer = new Committer(backend, access, hooks);
    this.tree = new Tree({
      backend,
      limits: this.server.limits,
      access,
      committer: this.#committer,
      unlisted: engine.folders,
    });
  }

  get origin(): string {
    return this.#engine.urls.originOf(this.request);
  }

  href(resource: Resource | string): string {
    this.#hrefBase ??= this.#engine.urls.hrefBase(this.request);
    if (typeof resource === 'string') return this.#hrefBase + encodePath(resource);
    const slash = resource.entry?.kind === 'folder' && resource.address !== '' ? '/' : '';
    return this.#hrefBase + encodePath(resource.address) + slash;
  }

  pathOf(url: string): string {
    return this.#engine.urls.pathOf(url, this.request);
  }

  readXml(): Promise<XmlElement | undefined> {
    this.#xml ??= this.#parseBody();
    return this.#xml;
  }

  async #parseBody(): Promise<XmlElement | undefined> {
    const content = await contentOf(this.request);
    if (!content) return undefined;
    refuseContentCoding(this.request);
    return parseXmlBody(this.request, content, this.server.limits);
  }

  /** Checks the request's preconditions now, and has them checked again at commit. */
  async checkPreconditions(revalidating: boolean): Promise<void> {
    const { request, target } = this;
    const lists = this.#lists;
    if (!lists && !CONDITIONALS.some((name) => request.headers.has(name))) return;
    const check = async (resource: Resource, stores: Stores): Promise<void> => {
      checkConditionals(request, resource.entry, revalidating);
      if (lists) await checkIfHeader(lists, resource, this, stores);
    };
    const look = async ({ files }: Stores): Promise<Resource> => {
      const resource = await resolve(files, target.address, true);
      return target.concealed ? conceal(resource) : resource;
    };
    await check(target.concealed ? await look(this.backend) : target, this.backend);
    this.#committer.preconditions = async (stores) => check(await look(stores), stores);
  }
}
