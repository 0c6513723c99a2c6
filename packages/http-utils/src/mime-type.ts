import { formatParameters, type ListMember, readParameters } from './header-list.js';
import { isToken, requireToken, Scanner } from './scanner.js';

/** A media type or media range. The type, subtype and parameter names are in lower case. */
export interface MimeType {
  type: string;
  subtype: string;
  /** `type/subtype`, without parameters. */
  essence: string;
  /** The `q` parameter, from 0 to 1. It is 1 when absent or unreadable. */
  quality: number;
  /** Every parameter but `q`. */
  parameters: Map<string, string>;
}

/** Removes the `q` parameter and gives its weight. */
export function takeQuality(parameters: Map<string, string>): number {
  const text = parameters.get('q');
  parameters.delete('q');
  // Java's default Accept header says `q=.2`.
  return text !== undefined && /^(?:\d+(?:\.\d*)?|\.\d+)$/.test(text) ? Math.min(Number(text), 1) : 1;
}

/** Reads a list member as a media type. */
export function toMimeType({ value, parameters }: ListMember): MimeType | undefined {
  const essence = value === '*' ? '*/*' : value.toLowerCase();
  const [type = '', subtype = '', extra] = essence.split('/', 3);
  if (!isToken(type) || !isToken(subtype) || extra !== undefined) return undefined;
  return { type, subtype, essence, quality: takeQuality(parameters), parameters };
}

/** Parses a `Content-Type` value or one member of `Accept`. Gives `undefined` if it is no media type. */
export function parseMimeType(text: string | null | undefined): MimeType | undefined {
  const scanner = new Scanner(text ?? '');
  return toMimeType({ value: scanner.until(';,'), parameters: readParameters(scanner) });
}

/** The reverse of `parseMimeType`. */
export function formatMimeType(mimeType: Pick<MimeType, 'type' | 'subtype'> & Partial<MimeType>): string {
  const { type, subtype, parameters = [], quality = 1 } = mimeType;
  const weight = quality === 1 ? '' : `; q=${Number(quality.toFixed(3))}`;
  return `${requireToken(type)}/${requireToken(subtype)}${formatParameters(parameters)}${weight}`;
}
