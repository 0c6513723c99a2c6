import { ConfigError } from '@sabrewing/client';
import { parseUrl } from '@sabrewing/http-utils';
import { own } from '../../values.js';
import { Fault, type Spot } from '../document/spot.js';
import type { Context, Server } from './endpoint.js';

/** Which server a client speaks to. */
export interface ServerOptions {
  /** The index of one of the document's servers. 0 by default. `baseUrl` wins over it. */
  server?: number | undefined;
  /** Values in place of the defaults of the server's variables. */
  serverVariables?: Readonly<Record<string, string | number>> | undefined;
}

function swaggerServers(root: Spot, owner: Spot): Server[] {
  if (owner !== root && !owner.at('schemes').exists) return [];
  const [host, path] = [root.text('host'), (root.text('basePath') ?? '').replace(/^\/?/, '/')];
  if (!host) return [{ url: path, variables: new Map() }];
  const named = ['https', 'http'].filter((scheme) => [owner.get('schemes')].flat().includes(scheme));
  const schemes = named.length > 0 ? named : [root.file.url.startsWith('http:') ? 'http' : 'https'];
  return schemes.map((scheme) => ({ url: `${scheme}://${host}${path}`, variables: new Map() }));
}

/** The servers that the document, a path or an operation names. */
export function serversOf({ root, isSwagger }: Context, owner: Spot): Server[] {
  if (isSwagger) return swaggerServers(root, owner);
  return owner
    .at('servers')
    .items()
    .map((spot) => {
      const url = spot.text('url');
      if (url === undefined) throw new Fault(spot.at('url'), 'is missing');
      const variables = spot
        .at('variables')
        .entries()
        .map(([name, one]) => {
          const choices = one
            .at('enum')
            .items()
            .map(({ value }) => String(value));
          return [name, { default: one.text('default'), choices }] as const;
        });
      return { url, variables: new Map(variables) };
    });
}

/** The URL of a server, or an error that says what it lacks. `origin` is where the document came from. */
export function urlOf(
  server: Server | undefined,
  values: ServerOptions['serverVariables'] = {},
  origin = '',
): string | ConfigError {
  let missing: string | undefined;
  const text = (server?.url ?? '/').replace(/\{([^{}]*)\}/g, (_, name: string) => {
    const { choices = [], default: preset } = server?.variables.get(name) ?? {};
    const given = own(values, name);
    if (given === undefined && preset === undefined) missing = name;
    if (given === undefined) return preset ?? '';
    if (choices.length > 0 && !choices.includes(String(given)))
      throw new ConfigError('INVALID_OPTION', `serverVariables.${name} must be one of ${choices.join(', ')}`);
    // A value may be a path or a whole URL only where its default is one.
    if (
      choices.length === 0 &&
      /[/\\?#@{}]/.test(String(given)) &&
      !preset?.includes('/') &&
      !server?.url.startsWith(`{${name}}`) &&
      !server?.url.endsWith(`/{${name}}`)
    )
      throw new ConfigError('INVALID_OPTION', `serverVariables.${name} cannot hold any of / \\ ? # @ { }`);
    return String(given);
  });
  if (missing !== undefined)
    return new ConfigError('INVALID_OPTION', `serverVariables.${missing} is needed, since it has no default`);
  const url = parseUrl(text, origin.startsWith('http') ? origin : undefined);
  if (url && /^https?:$/.test(url.protocol)) return url.href;
  return new ConfigError(
    'INVALID_URL',
    'The document names no whole HTTP URL for its server. Give the client a baseUrl',
  );
}
