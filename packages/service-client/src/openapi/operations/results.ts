import type { ClientResponse } from '@sabrewing/client';
import { type Problem, ServiceError } from '../../errors.js';
import { kindOf, matchOf } from '../../media-types.js';
import { flatten, type Shape } from '../schema/shape.js';
import type { Validator } from '../schema/validator.js';
import { type Endpoint, type Media, successesOf } from './endpoint.js';

const isBytes = ({ model }: Media): boolean => flatten([model.shape], false).some((shape) => shape.isBinary);

/** What a body of this media type becomes. Generators write a wildcard for JSON, so there the schema decides. */
export function formOf(media: Media): 'json' | 'text' | 'bytes' | 'unknown' {
  const kind = kindOf(media.type);
  if (isBytes(media)) return 'bytes';
  if (!media.type.startsWith('*/*')) return kind === 'json' || kind === 'text' ? kind : 'bytes';
  return flatten([media.model.shape]).some(({ type, properties }) => type ?? properties) ? 'json' : 'unknown';
}

/** The media types that are asked for: the best JSON if there is any, or else all. */
export function offered(media: readonly Media[]): readonly Media[] {
  return media[0] && kindOf(media[0].type) === 'json' ? [media[0]] : media;
}

export function acceptOf(endpoint: Endpoint): string | undefined {
  const types = new Set(successesOf(endpoint).flatMap(({ media }) => offered(media).map(({ type }) => type)));
  // Errors may come in another type.
  return types.size === 0 || types.has('*/*') ? undefined : [...types, '*/*;q=0.1'].join(', ');
}

/** Where the items of a page are: the result itself, or the only list among its properties. */
export function listOf(endpoint: Endpoint): { key: string | undefined; item: Shape | undefined } | undefined {
  const [media] = successesOf(endpoint).flatMap((answer) => answer.media);
  if (!media || formOf(media) !== 'json') return undefined;
  const arrayIn = (shape: Shape): Shape | undefined =>
    flatten([shape], false).find(({ type, parts }) => parts?.items ?? type?.includes('array'));
  const whole = arrayIn(media.model.shape);
  if (whole) return { key: undefined, item: whole.parts?.items };
  const properties = new Map(flatten([media.model.shape], false).flatMap((shape) => [...(shape.properties ?? [])]));
  const [only, other] = [...properties].filter(([, shape]) => arrayIn(shape));
  return only && !other && !only[0].includes('.') ? { key: only[0], item: arrayIn(only[1])?.parts?.items } : undefined;
}

async function bodyIn(
  response: ClientResponse,
  type: string,
  declared: Media | undefined,
  expected: Media | undefined,
): Promise<unknown> {
  const bytes = await response.bytes();
  if (declared && isBytes(declared)) return bytes;
  const kind = kindOf(type);
  if (bytes.length === 0)
    return declared && kind !== 'json' && formOf(declared) !== 'unknown' ? (kind === 'text' ? '' : bytes) : undefined;
  if (kind === 'json') return response.json();
  const plain = kind === 'text' ? await response.text() : bytes;
  // Servers often send their JSON under another type, or none.
  return !declared && expected && formOf(expected) === 'json' ? response.json().catch(() => plain) : plain;
}

/** The result of a successful response. With a validator, one that the document does not describe is refused. */
export async function readAnswer(
  endpoint: Endpoint,
  response: ClientResponse,
  validator: Validator | undefined,
): Promise<unknown> {
  const status = String(response.status);
  const answer = endpoint.answers.find((one) => [status, `${status[0]}XX`, 'default'].includes(one.status));
  const media = answer?.media ?? [];
  const type = response.headers.get('content-type') ?? '';
  const match = matchOf(
    media.map((one) => one.type),
    type,
  );
  const declared = media.find((one) => one.type === match);
  const isBodiless = endpoint.method === 'head' || /^(?:204|205|304)$/.test(status);
  const value = isBodiless ? undefined : await bodyIn(response, type, declared, media[0]);
  if (!validator) return value;
  let problems: Problem[] = [];
  if (!answer) problems = [{ path: '', message: `has the status ${status}, which the document does not name` }];
  else if (isBodiless || media.length === 0) return value;
  else if (!declared)
    problems = [{ path: '', message: `must be of the type ${media.map((one) => one.type).join(' or ')}` }];
  else if (value === undefined) problems = formOf(declared) === 'json' ? [{ path: '', message: 'is missing' }] : [];
  else if (kindOf(type) === 'json' && !isBytes(declared)) problems = validator.check(declared.model, value);
  if (problems.length === 0) return value;
  throw new ServiceError('INVALID_RESULT', 'the response does not fit the document:', {
    operation: endpoint.name,
    problems,
    response,
  });
}
