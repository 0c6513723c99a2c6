export type { OpenApiClientOptions } from './client.js';
export {
  loadOpenApi,
  type OpenApiOptions,
  type OpenApiService,
  openApiTypes,
  type TypedOpenApiService,
} from './load.js';
export type { OpenApiClient } from './typed.js';
