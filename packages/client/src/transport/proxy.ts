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
  /** The user and password for SOCKS. */
  login?: readonly string[] | undefined;
}

const SOCKS_PORT = 1080;

export const isSocks = ({ url }: ProxyServer): boolean => url.protocol === 'socks5:';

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
  // PHP writes an HTTP proxy as tcp://.
  const url = parseUrl(text.replace(/^tcp:/i, 'http:'));
  if (!url?.hostname || !/^(?:https?|socks(?:5h?)?):$/.test(url.protocol)) {
    throw new ConfigError('INVALID_OPTION', 'A proxy must be an http://, https:// or socks5:// URL');
  }
  const login = url.username || url.password ? [url.username, url.password].map(percentDecode) : undefined;
  if (url.protocol.startsWith('http')) {
    return {
      url: new URL(url.origin),
      authorization: login && `Basic ${Buffer.from(login.join(':')).toString('base64')}`,
    };
  }
  if (login?.some((part) => Buffer.byteLength(part) > 255)) {
    throw new ConfigError('INVALID_OPTION', "A SOCKS proxy's user and password can have 255 bytes each");
  }
  return { url: new URL(`socks5://${url.hostname}:${url.port || SOCKS_PORT}`), authorization: undefined, login };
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
  const [http, https] = [options.http, options.https].map((given) => {
    // What the environment holds for other programs must not stop a request that does not need it.
    let server = option === 'env' ? undefined : parseProxy(given);
    return () => (server ??= parseProxy(given));
  });
  const exemptions = (options.noProxy ?? []).filter((entry) => entry !== '').map(parseExemption);
  return (url) =>
    exemptions.some((covers) => covers(url)) ? undefined : (url.protocol === 'https:' ? https : http)?.();
}
