import { isConfigError } from '@sabrewing/client';
import type { TemplateVariables } from '@sabrewing/http-utils';
import { Reader, type Unsupported } from '../description/reader.js';
import { pathTo, ServiceError } from '../errors.js';
import type { LoadedClient, LoadedService, ServiceClientOptions } from '../service.js';
import { type Fields, type GivenFields, own } from '../values.js';
import { type Recipe, readRecipes } from './builder-file.js';
import { nameOf, type Source } from './json-file.js';
import { announce, type LoadOptions, loadService } from './load-service.js';
import { mergeOptions } from './merge-options.js';

/** A service, or a function that makes a client from the `params` and from the options that a service would get. */
export type ClientFactory =
  | { createClient(options: ServiceClientOptions): unknown }
  | ((params: Fields, options: ServiceClientOptions) => unknown);

/** The options of `loadServiceBuilder`. Those of `loadService` apply to each description. */
export interface BuilderOptions extends LoadOptions {
  /** What each `class` in the file stands for. */
  classes?: Readonly<Record<string, ClientFactory>> | undefined;
  /** They win over those of every service. */
  params?: GivenFields | undefined;
  /** For every client, below the file's own `options`. */
  clientOptions?: ServiceClientOptions | undefined;
}

/** Named, configured clients. */
export interface ServiceBuilder {
  readonly names: readonly string[];
  /** What the file and its descriptions name that cannot run here. */
  readonly unsupported: readonly Unsupported[];
  /** The client of that name or alias, made once. With `params` it is a new one, which is not kept. */
  get<Client = LoadedClient>(name: string, params?: GivenFields): Client;
}

const PHP_OPTION = /^(?:curl|request|command|ssl|redirect)\./;

function clientOptionsOf(
  { options }: Recipe,
  params: Fields,
  shared: ServiceClientOptions | undefined,
): ServiceClientOptions {
  const baseUrl = [params.baseUrl, params.base_url, params.base_uri].find((url) => typeof url === 'string');
  const scalars = Object.entries(params).filter(([, value]) => ['string', 'number', 'boolean'].includes(typeof value));
  const variables: TemplateVariables = Object.fromEntries(scalars.map(([name, value]) => [name, String(value)]));
  // The HTTP client checks the file's options.
  const merged: ServiceClientOptions = { ...mergeOptions({ ...shared }, options), ...(baseUrl && { baseUrl }) };
  return { ...merged, params: { ...merged.params, ...variables }, defaults: { ...merged.defaults, ...params } };
}

/** Reads a builder file, in Guzzle's format, and the descriptions that it names. */
export async function loadServiceBuilder(source: Source, options: BuilderOptions = {}): Promise<ServiceBuilder> {
  const reader = new Reader(options, true);
  const what = nameOf(source, 'The builder');
  const recipes = await readRecipes(source, reader);
  reader.finish(what);

  const descriptions = new Map<Source, LoadedService>();
  const factories = new Map<string, ClientFactory | Unsupported | undefined>();
  for (const [name, { class: className, description, params }] of recipes) {
    const path = pathTo('services', name);
    if (description && !descriptions.has(description)) {
      const onUnsupported = (found: readonly Unsupported[]): void => void reader.unsupported.push(...found);
      descriptions.set(description, await loadService(description, { ...options, onUnsupported }));
    }
    const supplied =
      className && Object.hasOwn(options.classes ?? {}, className) ? options.classes?.[className] : undefined;
    const missing = className && !supplied ? reader.report('class', className, pathTo(path, 'class')) : undefined;
    factories.set(name, supplied ?? missing ?? (description ? descriptions.get(description) : undefined));
    if (typeof supplied === 'function') continue;
    for (const key of Object.keys(params))
      if (PHP_OPTION.test(key)) reader.report('option', key, pathTo(path, 'params'));
  }
  announce(reader.unsupported, what, options);

  const clients = new Map<string, unknown>();
  const lookUp = (wanted: string): [string, Recipe] | undefined =>
    [...recipes].find(([name]) => name === wanted) ?? [...recipes].find(([, { alias }]) => alias === wanted);

  function build(wanted: string, extra: Fields | undefined, through: readonly string[]): unknown {
    const fault = (problem: string): ServiceError =>
      new ServiceError('INVALID_DESCRIPTION', `${what}: the service ${wanted} ${problem}`);
    const [name, recipe] = lookUp(wanted) ?? [];
    if (name === undefined || !recipe) throw fault(`is not one of ${[...recipes.keys()].join(', ')}`);
    if (!extra && clients.has(name)) return clients.get(name);
    if (through.includes(name)) throw fault('refers to itself through its params');
    const factory = factories.get(name);
    if (!factory) throw fault('has neither a class nor a description');
    if ('kind' in factory) {
      throw new ServiceError(
        'UNSUPPORTED',
        `${what}: the service ${name} needs the class ${factory.name}. Supply it in the option classes`,
      );
    }
    const resolved = Object.entries(recipe.params).map(([key, value]) => {
      const other =
        typeof value === 'string' &&
        own({ ...options.params, ...extra }, key) === undefined &&
        /^\{ ?(\S+?) ?\}$/.exec(value)?.[1];
      return [key, other && lookUp(other) ? build(other, undefined, [...through, name]) : value];
    });
    const params = { ...Object.fromEntries(resolved), ...options.params, ...extra };
    const clientOptions = clientOptionsOf(recipe, params, options.clientOptions);
    try {
      const client =
        typeof factory === 'function' ? factory(params, clientOptions) : factory.createClient(clientOptions);
      if (!extra) clients.set(name, client);
      return client;
    } catch (error) {
      throw isConfigError(error) ? fault(`cannot be made. ${error.message}`) : error;
    }
  }

  return {
    names: [...recipes.keys()],
    unsupported: reader.unsupported,
    // Only the caller knows what a name in a file stands for.
    get: <Client>(name: string, params?: Fields) => build(name, params, []) as Client,
  };
}
