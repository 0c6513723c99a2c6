export { type ErrorDetails, formatError, readError } from './error.js';
export {
  type ActiveLock,
  activeLockElement,
  formatLockInfo,
  type LockInfo,
  readLockDiscovery,
  readLockInfo,
} from './locks.js';
export {
  formatMkcol,
  formatMkcolResponse,
  type Mkcol,
  readMkcol,
  readMkcolResponse,
  readResourceType,
  resourceTypeElement,
} from './mkcol.js';
export { formatPropertyUpdate, type PropertyChange, readPropertyUpdate } from './property-update.js';
export { formatPropFind, type PropFind, readPropFind } from './propfind.js';
export {
  type MultiStatus,
  type PropStatResult,
  readMultiStatus,
  readMultiStatusDocument,
  type StatusResult,
} from './read-multistatus.js';
export { createDavXmlService } from './service.js';
export {
  createMultiStatusWriter,
  formatMultiStatus,
  type MultiStatusWriter,
  type StatusEntry,
} from './write-multistatus.js';
export { formatProp, type PropStat } from './write-propstat.js';
