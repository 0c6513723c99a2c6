export { type BatchOptions, type BatchResult, type Command, runBatch } from './batch.js';
export type { ArgumentsOf, ResultOf } from './description/infer.js';
export type { CustomLocation } from './description/locations.js';
export type { Unsupported } from './description/reader.js';
export type { OperationDescription, Pagination, Schema, ServiceDescription } from './description/types.js';
export { isServiceError, type Problem, ServiceError, type ServiceErrorCode } from './errors.js';
export { type BuilderOptions, loadServiceBuilder, type ServiceBuilder } from './files/builder.js';
export { type LoadOptions, loadService } from './files/load-service.js';
export type { CallOptions, PageOptions, ServiceMethod } from './method.js';
export {
  defineService,
  type LoadedClient,
  type LoadedService,
  type Service,
  type ServiceClient,
  type ServiceClientOptions,
} from './service.js';
