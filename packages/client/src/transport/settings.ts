import type { Dispatcher } from 'undici';
import type { ProxySettings } from './proxy.js';
import type { TlsSettings } from './tls.js';

/** The options that the wires read. */
export interface WireSettings {
  readonly tls: TlsSettings | undefined;
  readonly proxy: ProxySettings | undefined;
  readonly dispatcher?: Pick<Dispatcher, 'dispatch'> | undefined;
  readonly lenient?: boolean | undefined;
  readonly expect?: boolean | number | undefined;
  readonly connectTimeout?: number | undefined;
  readonly idleTimeout?: number | undefined;
}
