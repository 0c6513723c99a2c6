import type { AccessRule, AccessRulesOptions, CorsOptions, DavServerOptions, QuotaLimit } from '@sabrewing/dav-server';
import type { CollectionsOptions } from '@sabrewing/dav-server/collections';
import type { ClusterSettings } from './cluster-settings.js';

export const DEFAULT_REALM = 'Sabrewing';

type Optional<T> = { [Key in keyof T]?: T[Key] | undefined };

export type UserSettings = Optional<{ password: string; hash: string; token: string; home: string; quota: number }>;

export interface MountSettings {
  folder: string;
  stateDir?: string | undefined;
  readOnly?: boolean | undefined;
}

/** All that `serve` can be told. docs/serve.md describes each. */
export type Settings = Optional<{
  folder: string;
  mounts: Record<string, MountSettings | undefined>;
  cluster: ClusterSettings;
  stateDir: string;
  readOnly: boolean;
  fsync: boolean;
  blocking: boolean;
  host: string;
  port: number;
  prefix: string;
  publicUrl: string;
  trustProxy: boolean;
  allowedHosts: string[];
  tls: { cert: string; key: string; passphrase?: string | undefined };
  http2: boolean;
  allowAnonymous: boolean;
  anonymous: 'none' | 'read' | 'write';
  auth: 'basic' | 'digest';
  realm: string;
  users: Record<string, UserSettings | undefined>;
  htpasswd: string;
  htdigest: string;
  homes: Optional<{ folder: string; shared: string[] }>;
  rules: AccessRule[];
  askLogin: AccessRulesOptions['askLogin'];
  hide: string[];
  quota: QuotaLimit[];
  cors: CorsOptions;
  temporaryFiles: Optional<{ patterns: RegExp[] }>;
  sync: boolean;
  calendars: CollectionsOptions;
  contacts: CollectionsOptions;
  /** `purge` names the users who may delete from it, or is `true` for all. */
  history: Optional<{ keep: number; maxBytes: number; purge: string[] | boolean }>;
  /** `users` may read them. By default, all may who are logged in. */
  metrics: Optional<{ users: string[] }>;
  depthInfinity: boolean;
  browser: boolean;
  links: boolean;
  compression: boolean;
  log: 'text' | 'json' | 'none';
  health: string;
  limits: DavServerOptions['limits'];
  timeouts: Optional<{ idle: number; headers: number; keepAlive: number; shutdown: number; lock: number }>;
  /** The file that these came from. */
  config: string;
}>;
