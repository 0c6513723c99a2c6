import type { Handler, HttpRequest, HttpResponse, Identity, Middleware } from '@sabrewing/http-messages';
import type { XmlElement, XmlValue } from '@sabrewing/xml-service';
import type { Backend, Entry, Stores } from '../backend/types.js';
import type { Figure } from '../figure.js';
import type { Maybe } from '../maybe.js';
import type { DavLimits } from './limits.js';
import type { Depth } from './request-headers.js';
import type { Existing, MaybeExisting, Resource } from './resource.js';
import type { Change, Operation, UploadWatcher } from './tree/change.js';
import type { Tree } from './tree/tree.js';

// A server has plugins, their hooks get a context, and a context has its server. So these are declared together.

export type { Change, Maybe };

/** A WebDAV server with no socket of its own. */
export interface DavServer {
  /** Give this to `serve`, `toNodeListener` or a client. It answers every error, and never rejects. */
  readonly handle: Handler;
  /** The backend that it was given. Nothing is checked there. */
  readonly backend: Backend;
  readonly plugins: readonly DavPlugin[];
  readonly limits: DavLimits;
  /** Looks up a plugin by its name. */
  plugin(name: string): DavPlugin | undefined;
  /** Lets a program work on the share as a user would, through `tree`, with rules, locks and hooks in force. */
  open(options?: {
    user?: Identity | undefined;
    lockTokens?: Iterable<string> | undefined;
    /** One that a plugin has been given. It becomes `context.request`, so that `origin` and `href` fit its client. */
    request?: HttpRequest | undefined;
  }): Promise<DavContext>;
  now(): number;
  /** Passes an error to `onError`. */
  report: ErrorListener;
  /** Closes the plugins and the backend. */
  close(): Promise<void>;
}

/** One request, or one caller of `server.open()`, as hooks see it. */
export interface DavContext {
  readonly server: DavServer;
  readonly request: HttpRequest;
  readonly user: Identity | undefined;
  /** Reads and changes, checked for this user. */
  readonly tree: Tree;
  /** This user's backend. Nothing is checked here: use it only for what `tree` has already let through. */
  readonly backend: Backend;
  /** The lock tokens that the `If` header names. */
  readonly lockTokens: ReadonlySet<string>;
  /** The scheme, host and port that clients use: those of the public URL, or of the request. */
  readonly origin: string;
  /** The encoded URL path of a resource or a path, as clients must use it. */
  href(resource: Resource | string): string;
  /** The path that a URL from the client means. Throws a `DavError` if it is not in this share. */
  pathOf(url: string): string;
}

/** What a method's handler gets. Preconditions have been checked, and are checked again when it commits a change. */
export interface MethodContext extends DavContext {
  /** The request's resource, as it was when the request came. */
  readonly target: MaybeExisting;
  /** Reads the body within the XML limits. Gives `undefined` if it is empty. It may be called again. */
  readXml(): Promise<XmlElement | undefined>;
}

/** An HTTP method. */
export interface DavMethod {
  /** What it applies to. On anything else the server answers 404 or 405 itself. */
  on: readonly ('file' | 'folder' | 'missing')[];
  /** Whether to list it in `Allow` here. This only advertises: access is checked when the method touches a path. */
  offered?(context: MethodContext): Maybe<boolean>;
  /** A request that it claims comes to it first, even if another plugin is listed earlier. */
  claims?(context: MethodContext): boolean;
  /**
   * How conditional headers apply to the methods of this name. They fail with 412 by default. With `revalidate`,
   * `If-None-Match` is left to the method, which answers 304.
   * @internal
   */
  conditions?: 'ignore' | 'revalidate';
  /** `next` runs the method of this name that a later plugin has, and in the end the built-in one. */
  handle(context: MethodContext, next: () => Promise<HttpResponse>): Promise<HttpResponse>;
}

/**
 * A property that the server computes. `undefined` means that a resource does not have it, and a `DavError` as the value
 * gives it that status. Unless it has `accept`, clients can set it nowhere, so a false one cannot be stored.
 */
export type LiveProperty = {
  /** In Clark notation. */
  name: string;
  /** Whether `allprop` includes it. Leave it off for costly ones. */
  inAllProp?: boolean;
  /** Everywhere by default. Elsewhere, the next property of this name answers, and in the end the built-in one. */
  appliesTo?(resource: Resource, context: DavContext): boolean;
  /**
   * Lets clients set it, or with `undefined` remove it. It throws a `DavError` to refuse. The value is stored like a dead
   * property, and then given in place of the computed one. `target.entry` is missing while a collection is being made.
   */
  accept?(value: XmlElement | undefined, target: Resource, context: DavContext): void;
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
  /** `depth` is that of the request, if it has a valid one. `multiStatusResponse` streams an answer. */
  handle(context: MethodContext, body: XmlElement, depth?: Depth): Promise<HttpResponse>;
}

/** Adds to a server. Where several plugins do the same thing, the one listed first goes first. A `void` hook may be async, and is waited for. */
export interface DavPlugin {
  readonly name: string;
  readonly description?: string;
  /** Called once, when the server is made. */
  setup?(server: DavServer): void;
  /** Runs before the path is looked at. Errors from further in reach it as responses. */
  middleware?: Middleware;
  /** Whether this plugin's `middleware` answers the request itself, whoever sends it. `auth` then lets it pass unseen. */
  needsNoLogin?(request: HttpRequest): boolean;
  /**
   * A share link is served by a small server of its own, whose root is what the link names. This gives the plugin's part
   * in that. Without it, the plugin has none, though it still checks all that is done in the name of the link's maker.
   */
  forLink?(link: { name: string; upload: boolean }): DavPlugin;
  /** Chooses what this user sees. `backend` is the server's, or an earlier plugin's choice. */
  backendFor?(backend: Backend, user: Identity | undefined): Maybe<Backend>;
  /**
   * Asked for each operation on each path, also below a folder that is copied, moved or deleted. All must agree. `kind` is
   * given where the question is about what the path once held, as in the history.
   */
  access?(operation: Operation, path: string, context: DavContext, kind?: Entry['kind']): Maybe<boolean>;
  /**
   * Asked where this plugin's `access` refuses `read`. A yes lets a request name the path all the same, so that it can
   * `create` there. The resource is then `concealed`, and what exists can be neither read nor changed.
   */
  mayReach?(path: string, context: DavContext): Maybe<boolean>;
  /**
   * Text that changes whenever `access` may answer otherwise about reading, for this user. Without it, a sync has to ask
   * about every name again to learn that nothing has come into view.
   */
  accessVersion?(context: DavContext): Maybe<string>;
  /**
   * Trees of the plugin's own at the top of the share, by a name that starts with `.sabrewing-`. They are not listed, and
   * no `access` is asked in there: each must show only what this user may see. `context` has none of them.
   */
  readonly spaces?: Readonly<Record<string, (context: DavContext) => Maybe<Backend>>>;
  /**
   * Whether a resource has a state token of the plugin's own that an `If` header names. It is asked before the method
   * runs, and again inside the transaction, where `stores` are not the context's backend.
   */
  hasState?(token: string, resource: Resource, context: DavContext, stores: Stores): Maybe<boolean>;
  /**
   * Folders at the top of the share that are the plugin's, and no part of the files: a listing of the root leaves them
   * out, and `homes` shows each user the same ones. Who may do what in there is for `access` to say.
   */
  readonly folders?: readonly string[];
  /**
   * What a folder is besides a `DAV:collection`, in Clark notation. It is also asked about one that is to be made, which
   * has no `entry` yet: an extended MKCOL may ask for the types that it would get.
   */
  resourceTypes?(folder: Resource, context: DavContext): readonly string[] | undefined;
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
  beforeChange?(change: Change, context: DavContext, stores: Stores): void;
  /** Asked when an upload has been allowed, before its first byte is read. */
  watchUpload?(change: Change, context: DavContext): Maybe<UploadWatcher | undefined>;
  /**
   * Runs inside the transaction, once all checks have passed. `apply` makes the change. This is where records are written
   * that describe it. If `apply` fails with 507, it may be called again.
   */
  aroundChange?(change: Change, context: DavContext, stores: Stores, apply: () => Promise<void>): Promise<void>;
  /** Runs once a change is durable. An error is logged, and the request still succeeds. */
  afterChange?(change: Change, context: DavContext): void;
  /** What `metrics()` shows of it. */
  figures?(): Maybe<readonly Figure[]>;
  /** Called by `server.close()`. */
  close?(): void;
}

/** Hears of errors that are not the client's doing. */
export type ErrorListener = (error: unknown, request: HttpRequest | undefined) => void;
