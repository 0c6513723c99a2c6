import type { HttpRequest, HttpResponse, Identity, Middleware } from '@sabrewing/http-messages';
import type { XmlElement, XmlValue } from '@sabrewing/xml-service';
import type { Backend, Stores } from '../backend/types.js';
import type { DavContext, MethodContext } from './context.js';
import type { Existing, Resource } from './resource.js';
import type { DavServer } from './server.js';

export type Maybe<T> = T | Promise<T>;

/** What access is asked for. `write` covers content, properties and locks of what already exists. */
export type Operation = 'read' | 'write' | 'create' | 'delete';

/** One change to the tree. `target.entry` is what is there before it, and `size` the file's size after it, if known. */
export type Change =
  | { type: 'create'; target: Resource; kind: 'file' | 'folder'; size: number | undefined }
  | { type: 'write'; target: Existing; size: number | undefined }
  | { type: 'properties'; target: Existing; names: readonly string[] }
  | { type: 'delete'; target: Existing }
  | { type: 'copy' | 'move'; target: Resource; source: Existing; recursive: boolean }
  | { type: 'lock'; target: Resource; deep: boolean }
  | { type: 'unlock'; target: Resource };

/** An HTTP method. */
export interface DavMethod {
  /** What it applies to. On anything else the server answers 404 or 405 itself. */
  on: readonly ('file' | 'folder' | 'missing')[];
  /** Whether to list it in `Allow` here. This only advertises: access is checked when the method touches a path. */
  offered?(context: MethodContext): Maybe<boolean>;
  /** `next` runs the method of this name that a later plugin, or the core, has. */
  handle(context: MethodContext, next: () => Promise<HttpResponse>): Promise<HttpResponse>;
}

/** A property that the server computes. Clients cannot set it. `undefined` means that a resource does not have it. */
export type LiveProperty = {
  /** In Clark notation. */
  name: string;
  /** Whether `allprop` includes it. Leave it off for costly ones. */
  inAllProp?: boolean;
} & (
  | { get(resource: Existing, context: DavContext): Maybe<XmlValue> }
  /** For a value that needs a query: one call for a batch, giving one value for each resource. */
  | { getAll(resources: readonly Existing[], context: DavContext): Maybe<XmlValue[]> }
);

/** A REPORT (RFC 3253 §3.6). */
export interface DavReport {
  /** The root element of its request, in Clark notation. */
  name: string;
  /** Everywhere by default. */
  appliesTo?(resource: Existing): boolean;
  handle(context: MethodContext, body: XmlElement): Promise<HttpResponse>;
}

/** Adds to a server. Where several plugins do the same thing, the one listed first goes first. */
export interface DavPlugin {
  readonly name: string;
  readonly description?: string;
  /** Called once, when the server is made. */
  setup?(server: DavServer): void;
  /** Runs before the path is looked at. Errors from further in reach it as responses. */
  middleware?: Middleware;
  /** Chooses what this user sees. `backend` is the server's, or an earlier plugin's choice. */
  backendFor?(backend: Backend, user: Identity | undefined): Maybe<Backend>;
  /** Asked for each operation on each path, also below a folder that is copied, moved or deleted. All must agree. */
  access?(operation: Operation, path: string, context: DavContext): Maybe<boolean>;
  /** For the `DAV:` header. */
  readonly features?: readonly string[];
  readonly methods?: Readonly<Record<string, DavMethod>>;
  readonly properties?: readonly LiveProperty[];
  readonly reports?: readonly DavReport[];
  /** More paths that a change to `path` must hold still, because `beforeChange` depends on them. */
  dependsOn?(path: string, context: DavContext): Maybe<readonly string[]>;
  /**
   * Throws a `DavError` to refuse a change. It must only check: it runs before an upload, during one of unknown length,
   * and last inside the transaction. Read through `stores`.
   */
  beforeChange?(change: Change, context: DavContext, stores: Stores): Maybe<void>;
  /** Runs once a change is durable. An error is logged, and the request still succeeds. */
  afterChange?(change: Change, context: DavContext): Maybe<void>;
  /** Called by `server.close()`. */
  close?(): Maybe<void>;
}

/** Hears of errors that are not the client's doing. */
export type ErrorListener = (error: unknown, request: HttpRequest | undefined) => void;
