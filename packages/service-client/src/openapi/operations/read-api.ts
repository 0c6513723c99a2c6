import { ServiceError } from '../../errors.js';
import type { Source } from '../../files/json-file.js';
import { isFields } from '../../values.js';
import { Files, type ReachOptions } from '../document/files.js';
import { LIMITS } from '../document/limits.js';
import { References } from '../document/references.js';
import { Fault, type Spot } from '../document/spot.js';
import { Models } from '../schema/models.js';
import { type Scheme, schemesOf } from '../security/schemes.js';
import { answersOf, bodyOf } from './contents.js';
import type { Context, Endpoint, Server } from './endpoint.js';
import { Names, nameFromPath } from './names.js';
import { declaredParameters, parametersOf } from './parameters.js';
import { serversOf } from './servers.js';

/** A whole document, read. */
export interface Api {
  /** For messages. */
  source: string;
  url: string;
  servers: Server[];
  schemes: Map<string, Scheme>;
  endpoints: Endpoint[];
  /** Paths of which not even the operations are known. */
  lostPaths: Map<string, Fault>;
}

const METHODS = new Set(['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace']);

function versionOf(root: Spot): number {
  if (!isFields(root.value)) throw new Fault(root, 'must be an object');
  const key = root.at('openapi').exists || !root.at('swagger').exists ? 'openapi' : 'swagger';
  // Without quotes, YAML reads 2.0 and 3.0 as 2 and 3.
  const [version] = /^(?:2(?:\.0)?$|3$|3\.[01](?=$|\.))/.exec(root.text(key) ?? '') ?? [];
  if (version) return Number(version);
  throw new Fault(
    root.at(key),
    `${root.at(key).exists ? 'names another version' : 'is missing'}: OpenAPI 3.0, 3.1 and Swagger 2.0 can be read`,
  );
}

function attempt(work: () => void): Fault | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
}

/** `items` are the path's own object, and the one that it refers to. */
function endpointOf(
  context: Context,
  schemes: Api['schemes'],
  template: string,
  items: readonly Spot[],
  given: Spot,
): Endpoint {
  const endpoint: Endpoint = {
    name: given.text('operationId') ?? '',
    method: String(given.key),
    template,
    summary: undefined,
    deprecated: false,
    parameters: [],
    body: undefined,
    answers: [],
    servers: [],
    security: [],
  };
  endpoint.fault = attempt(() => {
    const spot = context.references.follow(given);
    endpoint.name = spot.text('operationId') ?? '';
    endpoint.summary = spot.text('summary') ?? spot.text('description');
    endpoint.deprecated = spot.flag('deprecated');
    if (/[{}]/.test(template.replace(/\{[^{}]+\}/g, '')))
      throw new Fault(given.parent ?? given, 'has a brace without a partner or a name');
    const declared = declaredParameters(context, [...items, spot]);
    endpoint.body = bodyOf(context, spot, declared);
    endpoint.parameters = parametersOf(context, declared, template, endpoint.body !== undefined);
    endpoint.answers = answersOf(context, spot);
    endpoint.servers =
      [...items, spot].map((owner) => serversOf(context, owner)).findLast(({ length }) => length > 0) ?? [];
    endpoint.security = (spot.at('security').exists ? spot : context.root)
      .at('security')
      .items()
      .map((one) => {
        return new Map(
          one.entries().map(([name, { value }]) => [name, [value].flat().filter((scope) => typeof scope === 'string')]),
        );
      });
    // A key that is also declared as a parameter may come from the credentials.
    for (const scheme of endpoint.security.flatMap((requirement) =>
      [...requirement.keys()].map((name) => schemes.get(name)),
    )) {
      if (scheme?.kind !== 'apiKey') continue;
      for (const one of endpoint.parameters) {
        if (one.place === scheme.place && one.wireName.toLowerCase() === scheme.name.toLowerCase())
          one.required = false;
      }
    }
  });
  return endpoint;
}

/** The first to have an `operationId` keeps it, whatever name is made up for another. */
function nameEach(endpoints: readonly Endpoint[]): void {
  const names = new Names();
  const unnamed: Endpoint[] = [];
  for (const endpoint of endpoints) {
    if (endpoint.name === '' || names.has(endpoint.name)) unnamed.push(endpoint);
    else names.claim(endpoint.name);
  }
  for (const endpoint of unnamed)
    endpoint.name = names.claim(endpoint.name || nameFromPath(endpoint.method, endpoint.template));
}

function readOnce(root: Spot, files: Files): Api {
  const version = versionOf(root);
  const references = new References(files);
  const context = { root, references, isSwagger: version < 3, models: new Models(references, version > 3) };
  if (version <= 3 && !root.at('paths').exists) throw new Fault(root.at('paths'), 'is missing');
  const schemes = schemesOf(context);
  const [endpoints, lostPaths]: [Endpoint[], Api['lostPaths']] = [[], new Map()];
  let paths: Spot | undefined;
  const lost = attempt(() => {
    paths = references.follow(root.at('paths'));
  });
  if (lost && root.at('paths').get('$ref') === undefined) throw lost;
  if (lost) lostPaths.set('paths', lost);
  for (const [template, given] of paths?.entries() ?? []) {
    if (template.startsWith('x-')) continue;
    const fault = attempt(() => {
      const items = [...new Set([references.follow(given), given])];
      for (const [method, spot] of new Map(items.flatMap((item) => item.entries()))) {
        if (METHODS.has(method)) endpoints.push(endpointOf(context, schemes, template, items, spot));
      }
    });
    if (fault) lostPaths.set(template, fault);
  }
  context.models.finish();
  nameEach(endpoints);
  for (const endpoint of endpoints) {
    endpoint.fault ??= [...endpoint.parameters, ...(endpoint.body?.media ?? [])].find(
      ({ model }) => model.fault,
    )?.model.fault;
  }
  return { source: files.name, url: root.file.url, servers: serversOf(context, root), schemes, endpoints, lostPaths };
}

/** Reads a document, and again whenever that has come upon files that were not at hand. */
export async function readApi(source: Source, options: ReachOptions): Promise<Api> {
  const files = new Files(source, options);
  const root = await files.readMain();
  try {
    let api = readOnce(root, files);
    for (let hops = 0; hops < LIMITS.hops && (await files.readWanted()); hops++) api = readOnce(root, files);
    return api;
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const problems = [{ path: error.path, message: error.message }];
    throw new ServiceError('INVALID_DESCRIPTION', `${files.name} cannot be used:`, { problems });
  }
}
