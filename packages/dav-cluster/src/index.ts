export { type ClusterBackend, clusterBackend } from './cluster-backend.js';
export { ClusterError, type ClusterErrorCode, isClusterError } from './errors.js';
export type { Collected } from './objects/collector.js';
export type { ClusterOptions, S3Credentials, S3Options } from './options.js';
