import { browser } from '@sabrewing/dav-browser';
import {
  accessLog,
  accessRules,
  allowedHosts,
  compression,
  cors,
  type DavPlugin,
  type DavServerOptions,
  health,
  hide,
  homes,
  isLoopbackHost,
  type LinksOptions,
  links,
  locks,
  partialUpdate,
  quota,
  readOnly,
} from '@sabrewing/dav-server';
import { parseUrl } from '@sabrewing/http-utils';
import { type CollectionsMaker, withCollectionQuotas, withCollectionRules } from './collections.js';
import { hasHomes, homeOf, quotaLimits } from './homes.js';
import type { Output } from './output.js';
import type { Settings } from './settings.js';

/** The plugins that hold something which a reload must not lose. */
export interface LastingPlugins {
  login: DavPlugin | undefined;
  temporaryFiles: DavPlugin | undefined;
  metrics: DavPlugin | undefined;
  sync: DavPlugin | undefined;
  collections: CollectionsMaker;
  history: DavPlugin | undefined;
  /** Who may be the maker of a link, and where wrong passwords are counted. */
  links?: LinksOptions | undefined;
}

/** The plugins that the settings ask for, in the order in which they must run. */
export function pluginsFor(settings: Settings, lasting: LastingPlugins, output: Output): DavServerOptions['plugins'] {
  const { log = 'text', anonymous = 'none', host = '127.0.0.1', publicUrl, askLogin } = settings;
  // It is the rules that ask for a login.
  const rules = settings.rules ?? (askLogin === 'always' ? [{ path: '/', access: 'write' } as const] : undefined);
  const exposed = (!lasting.login || anonymous !== 'none') && isLoopbackHost(host);
  const hostNames = [...(settings.allowedHosts ?? []), parseUrl(publicUrl ?? '')?.host ?? []].flat();

  return [
    log !== 'none' && accessLog({ format: log, write: output.log }),
    lasting.metrics,
    health({ path: settings.health }),
    (exposed || settings.allowedHosts !== undefined) && allowedHosts(hostNames),
    settings.compression !== false && compression(),
    settings.cors && cors(settings.cors),
    settings.browser !== false && browser(),
    settings.links === true && links(lasting.links),
    lasting.login,
    settings.readOnly === true && readOnly(),
    hasHomes(settings) && homes({ folder: ({ name }) => homeOf(settings, name), shared: settings.homes?.shared }),
    lasting.temporaryFiles,
    settings.hide !== undefined && settings.hide.length > 0 && hide(settings.hide),
    rules && accessRules(withCollectionRules(rules, settings), { askLogin }),
    locks({ maxDuration: settings.timeouts?.lock }),
    partialUpdate(),
    quota({ limits: withCollectionQuotas(quotaLimits(settings, output), settings) }),
    lasting.sync,
    lasting.history,
    ...lasting.collections(settings),
  ];
}
