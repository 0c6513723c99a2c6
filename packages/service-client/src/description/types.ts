import type { ClientResponse } from '@sabrewing/client';
import type { Problem } from '../errors.js';

/** `numeric` is a number or a string that holds one. `binary` is bytes, a Blob, a file or a stream. */
export type TypeName =
  'string' | 'integer' | 'number' | 'numeric' | 'boolean' | 'object' | 'array' | 'null' | 'binary' | 'any';

export type RequestLocation = 'uri' | 'query' | 'header' | 'json' | 'form' | 'multipart' | 'xml' | 'body';
export type ResultLocation = 'json' | 'xml' | 'header' | 'statusCode' | 'reasonPhrase' | 'body';
export type DateFormat = 'date-time' | 'date-time-http' | 'date' | 'time' | 'timestamp';

/** How a list or an object is written as text. The names are OpenAPI's, but for Swagger's `tabDelimited`. */
export type Style =
  'simple' | 'label' | 'matrix' | 'form' | 'spaceDelimited' | 'pipeDelimited' | 'tabDelimited' | 'deepObject';

/** How a parameter, or a field of a form, is written. */
export interface Encoding {
  style?: Style;
  /** Whether each member stands by itself. */
  explode?: boolean;
  /** Whether characters such as `/` and `:` are left as they are. */
  allowReserved?: boolean;
}

/** Changes a value on its way out or in. It gets the `args` of its description, or else the value alone. */
export type Filter = (...args: never[]) => unknown;

/** A parameter, a model, or a part of either. `Custom` are the names in the option `locations`. */
export interface Schema<Custom extends string = never> extends Encoding {
  type?: TypeName | readonly TypeName[];
  location?: RequestLocation | ResultLocation | 'cookies' | Custom;
  /** Its name on the wire. For an object in headers, their prefix. */
  sentAs?: string;
  required?: boolean;
  default?: unknown;
  /** What the server takes when it is absent. It is never sent, but pages are counted from it. */
  assumed?: unknown;
  /** It always has its default. */
  static?: boolean;
  enum?: readonly unknown[];
  pattern?: RegExp | string;
  minimum?: number;
  maximum?: number;
  minLength?: number;
  maxLength?: number;
  minItems?: number;
  maxItems?: number;
  format?: DateFormat | 'boolean-string';
  filters?: readonly (Filter | string | { method: string; args: readonly unknown[] })[];
  /** Finds more faults in an argument, after its filters. Their paths start at the value. */
  check?: (value: unknown) => readonly Problem[];
  /** The media types that a parameter can be written in, the preferred one first, each with its own rules. */
  content?: Readonly<Record<string, Pick<Schema, 'type' | 'filters' | 'check' | 'encoding'>>>;
  /** In `content`, how each field of a form is written. */
  encoding?: Readonly<Record<string, Encoding & { contentType?: string }>>;
  properties?: Readonly<Record<string, Schema<Custom>>>;
  additionalProperties?: boolean | Schema<Custom>;
  items?: Schema<Custom>;
  /** A model, whose keys win over those here. */
  $ref?: string;
  /** A model, whose keys yield to those here. */
  extends?: string;
  description?: string;
  data?: { xmlAttribute?: boolean; xmlFlattened?: boolean; xmlNamespace?: string };
}

/** How to get from one page to the next. Without `cursor`, `page`, `offset` or `nextUrl`, it is `Link: rel="next"`. */
export interface Pagination {
  /** Where a page's items are in the result, with dots between keys. By default the result is the list. */
  items?: string;
  /** For each argument of the next call, where its value is in the result. */
  cursor?: Readonly<Record<string, string>>;
  /** The argument that counts pages, from its default or 1, until one is empty. */
  page?: string;
  /** The argument that counts items, until a page is empty. */
  offset?: string;
  /** Where the next page's URL is in the result. */
  nextUrl?: string;
  /** Where the result says whether there is more. */
  more?: string;
}

/** One operation. */
export interface OperationDescription<Custom extends string = never> {
  /** Operations whose keys and parameters it starts from. */
  extends?: string | readonly string[];
  /** GET by default. */
  httpMethod?: string;
  /** A URI template, relative to the base URL. */
  uri?: string;
  parameters?: Readonly<Record<string, Schema<Custom>>>;
  /** Takes the arguments that are not in `parameters`. Without it they are errors. */
  additionalParameters?: Schema<Custom>;
  /** A model, or its name. Without one, the result is the parsed body. */
  responseModel?: string | Schema<Custom>;
  /** Names for answers by their status and, with `phrase`, their reason phrase. `upTo` makes it a range. */
  errorResponses?: readonly { code: number; upTo?: number; name: string; phrase?: string; reason?: string }[];
  /** The `Accept` header, unless the client or the call has one. */
  accept?: string;
  /** Makes the result of a successful response, in place of a model. */
  read?: (response: ClientResponse) => unknown;
  pagination?: Pagination;
  summary?: string;
  deprecated?: boolean;
  data?: {
    xmlRoot?: { name: string; namespaces?: string | Readonly<Record<string, string>> };
    xmlAllowEmpty?: boolean;
  };
}

/** What `defineService` takes. The keys are those of Guzzle's service descriptions. */
export interface ServiceDescription<Custom extends string = never> {
  name?: string;
  description?: string;
  apiVersion?: string;
  /** It may be a URI template, filled from the client's `params`. */
  baseUrl?: string;
  operations: Readonly<Record<string, OperationDescription<Custom>>>;
  models?: Readonly<Record<string, Schema<Custom>>>;
}
