import type { Encoding, Schema } from '../../description/types.js';
import type { References } from '../document/references.js';
import type { Fault, Spot } from '../document/spot.js';
import type { Models } from '../schema/models.js';
import type { Model } from '../schema/shape.js';

/** What is at hand while a document is read. */
export interface Context {
  root: Spot;
  isSwagger: boolean;
  references: References;
  models: Models;
}

/** One media type of a body or a response. */
export interface Media {
  type: string;
  model: Model;
  encoding?: Schema['encoding'];
}

export interface Parameter {
  /** The name of the argument. */
  name: string;
  wireName: string;
  place: 'path' | 'query' | 'header' | 'cookie';
  required: boolean;
  encoding: Encoding;
  model: Model;
  mediaType: string | undefined;
  description: string | undefined;
  deprecated: boolean;
}

export interface Body {
  required: boolean;
  description: string | undefined;
  /** The preferred one first. */
  media: Media[];
}

export interface Answer {
  /** Such as `200`, `4XX` or `default`. */
  status: string;
  description: string | undefined;
  media: Media[];
  fault?: Fault;
}

export interface Server {
  url: string;
  variables: Map<string, { default: string | undefined; choices: string[] }>;
}

/** The schemes that must be used together, each with its scopes. */
export type Requirement = ReadonlyMap<string, readonly string[]>;

/** An operation of any version of OpenAPI, with its references followed. */
export interface Endpoint {
  name: string;
  method: string;
  template: string;
  summary: string | undefined;
  deprecated: boolean;
  parameters: Parameter[];
  body: Body | undefined;
  /** Exact statuses first, then ranges, then the default. */
  answers: Answer[];
  /** Empty for the document's. */
  servers: Server[];
  /** Any one of them will do. */
  security: Requirement[];
  /** What keeps it from being called. */
  fault?: Fault | undefined;
}

/** The answers that give a result. */
export function successesOf({ answers }: Pick<Endpoint, 'answers'>): Answer[] {
  const successes = answers.filter(({ status }) => status.startsWith('2'));
  return successes.length > 0 ? successes : answers.filter(({ status }) => status === 'default');
}

export const failuresOf = ({ answers }: Endpoint): Answer[] => answers.filter(({ status }) => /^[45d]/.test(status));
