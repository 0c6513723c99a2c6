export { type BackendOptions, createBackend } from './backend/create-backend.js';
export {
  type FolderBackend,
  type FolderBackendOptions,
  folderBackend,
  inspectFolder,
} from './backend/folder/folder-backend.js';
export type { FolderReport } from './backend/folder/warnings/inspect.js';
export { type MemoryBackendOptions, memoryBackend } from './backend/memory/memory-backend.js';
export { pathKey, treeKey } from './backend/path-keys.js';
export { PathMutex } from './backend/path-mutex.js';
export { KEPT_FOLDER, placeOf } from './backend/place.js';
export {
  checkRecordChanges,
  type RecordRange,
  type RecordStore,
  readRecords,
  recordBounds,
} from './backend/records.js';
export { mountBackends } from './backend/routed/mounts.js';
export { backUpState } from './backend/state/backup.js';
export type {
  Backend,
  Entry,
  FileStore,
  Lock,
  LockStore,
  OpenFile,
  Place,
  Properties,
  PropertyStore,
  Staged,
  StageOptions,
  Stores,
} from './backend/types.js';
export type { DavLimits } from './core/limits.js';
export { multiStatusResponse } from './core/multistatus.js';
export type {
  DavContext,
  DavMethod,
  DavPlugin,
  DavReport,
  DavServer,
  LiveProperty,
  MethodContext,
} from './core/plugin.js';
export type { Depth } from './core/request-headers.js';
export type { Existing, MaybeExisting, Resource } from './core/resource.js';
export type { Change, Operation, UploadWatcher } from './core/tree/change.js';
export type { Tree } from './core/tree/tree.js';
export {
  DavError,
  type DavErrorOptions,
  DavSetupError,
  type DavSetupErrorCode,
  isDavError,
  isDavSetupError,
} from './errors.js';
export type { Figure } from './figure.js';
export { hideLinkToken } from './link-urls.js';
export { makeCollection } from './methods/mkcol.js';
export { isWithin, joinPath, nameOf, parentOf, rebase } from './paths.js';
export { type AccessLogOptions, type AccessRecord, accessLog } from './plugins/access-log.js';
export { allowedHosts, isLoopbackHost } from './plugins/allowed-hosts.js';
export { type AuthOptions, auth } from './plugins/auth/auth.js';
export { createPasswordVerifier, hashPassword, type PasswordEntry, parseHtpasswd } from './plugins/auth/passwords.js';
export type { FailureCount, FailureStore } from './plugins/auth/shared-counts.js';
export type { ThrottleOptions } from './plugins/auth/throttle.js';
export { compression } from './plugins/compression.js';
export { type CorsOptions, cors } from './plugins/cors.js';
export { type HealthOptions, health } from './plugins/health.js';
export { hide } from './plugins/hide/hide.js';
export { type HistoryOptions, type HistoryPlugin, history } from './plugins/history/history.js';
export { type HomesOptions, homes } from './plugins/homes/homes.js';
export type { LinkOptions, ShareLink } from './plugins/links/desk.js';
export { type LinksOptions, type LinksPlugin, links } from './plugins/links/links.js';
export { type LockOptions, type LocksOptions, type LocksPlugin, locks } from './plugins/locks/locks.js';
export { type MetricsOptions, metrics } from './plugins/metrics/metrics.js';
export { partialUpdate } from './plugins/partial-update.js';
export {
  type Ownership,
  type Principal,
  type PrincipalsOptions,
  type PrincipalsPlugin,
  principals,
} from './plugins/principals/principals.js';
export { type QuotaLimit, type QuotaOptions, quota } from './plugins/quota.js';
export { type AccessRulesOptions, accessRules, readOnly } from './plugins/rules/access-rules.js';
export type { AccessRule } from './plugins/rules/rule-table.js';
export type { ChangedMember, SyncChanges, SyncOptions } from './plugins/sync/changes.js';
export {
  type SyncCollectionOptions,
  type SyncCollectionPlugin,
  syncCollection,
} from './plugins/sync/sync-collection.js';
export { type TemporaryFilesOptions, temporaryFiles } from './plugins/temporary-files.js';
export { findProperties } from './properties/find.js';
export { createDavServer, type DavServerOptions } from './server.js';
