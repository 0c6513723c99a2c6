import { BlockList, isIP } from 'node:net';
import { parseUrl, percentDecode } from '@sabrewing/http-utils';
import { type Check, either, LOCATION, listOf, oneOf, shape, TEXT } from '../core/checks.js';
import { ConfigError } from '../core/errors.js';

/** A proxy for each scheme of the URLs that are called. A proxy's URL may hold a user and a password. */
export interface ProxyOptions {
  http?: string | URL | undefined;
  https?: string | URL | undefined;
  /** What is reached directly: `*`, a name with its subdomains, an address or a CIDR block, with or without a port. */
  noProxy?: readonly string[] | undefined;
}

export const PROXY_CHECK: Check = either(
  LOCATION,
  oneOf(false),
  shape('proxy', { http: LOCATION, https: LOCATION, noProxy: listOf(TEXT) }),
);

export interface ProxyServer {
  /** Without the credentials. */
  url: URL;
  authorization: string | undefined;
}

/** Gives the proxy for a URL, if it has one. */
export type ProxySettings = (url: URL) => ProxyServer | undefined;

/** The host as sockets take it: an IPv6 address has no brackets. */
export const hostOf = (url: URL): string => url.hostname.replace(/^\[|\]$/g, '');
export const portOf = (url: URL): number => Number(url.port) || (url.protocol === 'https:' ? 443 : 80);

function parseProxy(given: string | URL | undefined): ProxyServer | undefined {
  if (!given) return undefined;
  const text = String(given).includes('://') ? String(given) : `http://${given}`;
  // Part of the password would be taken for the host, and go to DNS and into error messages.
  if (/^[^/]*\/\/[^/?#\\]*[/?#\\].*@/s.test(text)) {
    throw new ConfigError('INVALID_OPTION', "Percent-encode any / ? # or \\ in the proxy's user and password");
  }
  const url = parseUrl(text);
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw new ConfigError('INVALID_OPTION', 'A proxy must be an http:// or https:// URL. For SOCKS, use a dispatcher');
  }
  const user =
    url.username || url.password ? `${percentDecode(url.username)}:${percentDecode(url.password)}` : undefined;
  return { url: new URL(url.origin), authorization: user && `Basic ${Buffer.from(user).toString('base64')}` };
}

function parseExemption(entry: string): (url: URL) => boolean {
  if (entry === '*') return () => true;
  const [, bracketed, plain, port] = /^(?:\[(.+)\]|([^:]+))(?::(\d+))?$/.exec(entry) ?? [];
  const [host = '', bits] = (bracketed ?? plain ?? entry).toLowerCase().split('/');
  const portFits = (url: URL): boolean => port === undefined || Number(port) === portOf(url);
  const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4');
  if (isIP(host)) {
    const widest = isIP(host) === 6 ? 128 : 32;
    const block = new BlockList();
    block.addSubnet(
      host,
      bits !== undefined && /^\d+$/.test(bits) ? Math.min(Number(bits), widest) : widest,
      familyOf(host),
    );
    return (url) => portFits(url) && isIP(hostOf(url)) !== 0 && block.check(hostOf(url), familyOf(hostOf(url)));
  }
  const domain = host.replace(/^\*?\.|\.$/g, '');
  return (url) => portFits(url) && `.${url.hostname.replace(/\.$/, '')}`.endsWith(`.${domain}`);
}

function fromEnvironment(env: NodeJS.ProcessEnv): ProxyOptions {
  const variable = (name: string): string | undefined => env[name] || env[name.toUpperCase()];
  // Under CGI, a request's "Proxy" header arrives as HTTP_PROXY.
  const http = env.REQUEST_METHOD ? env.http_proxy : variable('http_proxy');
  return {
    http: http || variable('all_proxy'),
    https: variable('https_proxy') || variable('all_proxy'),
    noProxy: variable('no_proxy')?.split(/[\s,]+/),
  };
}

export function toProxySettings(option: string | URL | ProxyOptions): ProxySettings {
  const isOne = typeof option === 'string' || option instanceof URL;
  const options = option === 'env' ? fromEnvironment(process.env) : isOne ? { http: option, https: option } : option;
  const http = parseProxy(options.http);
  const https = parseProxy(options.https);
  const exemptions = (options.noProxy ?? []).filter((entry) => entry !== '').map(parseExemption);
  return (url) => (exemptions.some((covers) => covers(url)) ? undefined : url.protocol === 'https:' ? https : http);
}
