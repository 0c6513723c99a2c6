import { splitUrl } from '@sabrewing/http-utils';
import type { DavPlugin } from '../core/plugin.js';
import { DavError } from '../errors.js';

const hostnameOf = (host: string): string => host.toLowerCase().replace(/\.?(?::\d*)?$/, '');

/** Whether a host name or address can only mean this machine. */
export function isLoopbackHost(host: string): boolean {
  return /^(?:(?:[\w-]+\.)*localhost|127(?:\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);
}

/**
 * Refuses a request whose `Host` is neither a loopback name nor one of these. Without it, any web page can reach an
 * open server on this machine by pointing its own name at 127.0.0.1 (DNS rebinding).
 */
export function allowedHosts(names: readonly string[] = []): DavPlugin {
  const allowed = new Set(names.map(hostnameOf));
  let lastAccepted = '';
  function isOurs(host: string | undefined): boolean {
    if (!host || host === lastAccepted) return true;
    if (!isLoopbackHost(hostnameOf(host)) && !allowed.has(hostnameOf(host))) return false;
    lastAccepted = host;
    return true;
  }
  return {
    name: 'allowed-hosts',
    description: 'Refuses requests for foreign host names',
    middleware(request, next) {
      const { origin } = splitUrl(request.url);
      if (isOurs(request.headers.get('host')) && isOurs(origin.slice(origin.indexOf('//') + 2))) return next(request);
      return Promise.reject(new DavError(403, 'This server does not answer to that host name'));
    },
  };
}
