import { resolve } from 'node:path';
import type { Reader } from '../description/reader.js';
import { pathTo } from '../errors.js';
import { type Fields, isFields, own } from '../values.js';
import { readSource, type Source } from './json-file.js';
import { mergeOptions } from './merge-options.js';

/** One named client of a builder file, with all that it inherits. */
export interface Recipe {
  class: string | undefined;
  /** A description, or its file. */
  description: string | Fields | undefined;
  alias: string | undefined;
  params: Fields;
  /** For the HTTP client. */
  options: Fields;
}

const fieldsOf = (value: unknown): Fields => (isFields(value) ? value : {});

function overlay(base: Fields, over: Fields): Fields {
  const options = mergeOptions(fieldsOf(base.options), fieldsOf(over.options));
  return { ...base, ...over, params: { ...fieldsOf(base.params), ...fieldsOf(over.params) }, options };
}

/** The services may be the whole file. A description's file is relative to the one that names it. */
function prepare(content: Fields, folder: string): Fields {
  const { class: builderClass, services, version, ...rest } = content;
  const given = services ?? rest;
  const located = Object.entries(fieldsOf(given)).map(([name, service]) => {
    const file = fieldsOf(service).description;
    return [
      name,
      typeof file === 'string'
        ? { ...fieldsOf(service), description: resolve(folder, file.replaceAll('\\', '/')) }
        : service,
    ];
  });
  return { class: builderClass, version, services: isFields(given) ? Object.fromEntries(located) : given };
}

/** A service that extends its own name adds to the included one. Any other replaces it. */
function merge(included: Fields, including: Fields): Fields {
  const earlier = fieldsOf(included.services);
  const later = Object.entries(fieldsOf(including.services)).map(([name, service]) => {
    const base = own(earlier, name);
    return [
      name,
      isFields(service) && service.extends === name && isFields(base)
        ? { ...overlay(base, service), extends: base.extends }
        : service,
    ];
  });
  return {
    ...including,
    class: including.class ?? included.class,
    services: { ...earlier, ...Object.fromEntries(later) },
  };
}

export async function readRecipes(source: Source, reader: Reader): Promise<Map<string, Recipe>> {
  const file = await readSource(source, reader, { prepare, merge });
  if ((reader.number(file, 'version', '') ?? 1) !== 1)
    reader.complain('version', 'must be 1. This file is for a newer release');
  const builderClass = reader.text(file, 'class', '');
  if (builderClass) reader.report('class', builderClass, 'class');
  const services = reader.fields(file.services, 'services');

  function inherited(name: string, through: readonly string[]): Fields {
    const path = pathTo('services', name);
    const raw = fieldsOf(services[name]);
    const parent = reader.text(raw, 'extends', path);
    if (!parent) return raw;
    if (through.includes(parent)) reader.complain(pathTo(path, 'extends'), 'leads in a circle');
    else if (!Object.hasOwn(services, parent))
      reader.complain(pathTo(path, 'extends'), `names the unknown service ${parent}`);
    else return overlay({ ...inherited(parent, [...through, parent]), alias: undefined }, raw);
    return raw;
  }

  const recipes = Object.keys(services).map((name): [string, Recipe] => {
    const path = pathTo('services', name);
    const given = reader.fields(services[name], path);
    for (const key of ['params', 'options']) reader.fields(given[key], pathTo(path, key));
    const raw = inherited(name, [name]);
    const description = isFields(raw.description) ? raw.description : reader.text(raw, 'description', path);
    const [phpClass, alias] = [reader.text(raw, 'class', path) || undefined, reader.text(raw, 'alias', path)];
    return [
      name,
      { class: phpClass, alias, description, params: fieldsOf(raw.params), options: fieldsOf(raw.options) },
    ];
  });
  return new Map(recipes);
}
