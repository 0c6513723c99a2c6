import type { MethodTable } from './method-table.js';
import type { DavPlugin, DavServer } from './plugin.js';
import type { UrlSpace } from './url-space.js';

/** A server's inner parts. */
export interface Engine {
  readonly server: DavServer;
  readonly urls: UrlSpace;
  /** The plugins that have a say in access. */
  readonly guards: readonly DavPlugin[];
  /** The names of the plugins' `spaces`. */
  readonly spaces: readonly string[];
  /** The plugins' own folders at the top of the share. */
  readonly folders: readonly string[];
  readonly methods: MethodTable;
}
