import { browser } from '@sabrewing/dav-browser';
import {
  accessLog,
  accessRules,
  allowedHosts,
  auth,
  cors,
  type DavServerOptions,
  health,
  homes,
  isLoopbackHost,
  locks,
  partialUpdate,
  type QuotaOptions,
  quota,
  readOnly,
  temporaryFiles,
} from '@sabrewing/dav-server';
import type { Identity } from '@sabrewing/http-messages';
import { parseUrl } from '@sabrewing/http-utils';
import type { Logins } from './logins.js';
import type { Output } from './output.js';
import type { Settings, UserSettings } from './settings.js';
import type { Storage } from './storage.js';

/** The plugins that the settings ask for, in the order in which they must run. */
export function pluginsFor(
  settings: Settings,
  storage: Storage,
  logins: Logins | undefined,
  output: Output,
): DavServerOptions['plugins'] {
  const { log = 'text', anonymous = 'none', host = '127.0.0.1', publicUrl } = settings;
  const users = new Map(Object.entries(settings.users ?? {}));
  const own = (user: Identity | undefined): UserSettings | undefined => user && users.get(user.name);
  const anyUserHas = (key: keyof UserSettings): boolean =>
    [...users.values()].some((user) => user?.[key] !== undefined);

  const exposed = (!logins || anonymous !== 'none') && isLoopbackHost(host);
  const hostNames = [...(settings.allowedHosts ?? []), parseUrl(publicUrl ?? '')?.host ?? []].flat();
  // A user with no home of their own gets one by name, and never the whole share by default.
  const homeOf = (user: Identity): string => own(user)?.home ?? `${settings.homes?.folder ?? ''}/${user.name}`;
  const limitsOf: QuotaOptions['limits'] = (user) => {
    const bytes = own(user)?.quota;
    const others = (settings.quota ?? []).filter(({ path }) => bytes === undefined || path !== '/');
    return bytes === undefined ? others : [{ path: '/', bytes }, ...others];
  };

  return [
    log !== 'none' && accessLog({ format: log, write: output.log }),
    health({ path: settings.health }),
    (exposed || settings.allowedHosts !== undefined) && allowedHosts(hostNames),
    settings.cors && cors(settings.cors),
    settings.browser !== false && browser(),
    logins && auth({ authenticators: logins.authenticators(storage.digest), anonymous }),
    settings.readOnly === true && readOnly(),
    (settings.homes !== undefined || anyUserHas('home')) && homes({ folder: homeOf, shared: settings.homes?.shared }),
    settings.temporaryFiles && temporaryFiles({ ...settings.temporaryFiles, store: storage.openAside?.() }),
    settings.rules && accessRules(settings.rules),
    locks({ maxDuration: settings.timeouts?.lock }),
    partialUpdate(),
    quota({ limits: anyUserHas('quota') ? limitsOf : settings.quota }),
  ];
}
