import { type HeaderInput, isToken, linesOf, quoteString, requireToken, Scanner } from './scanner.js';

/** Splits headers on the commas outside quotes, and merges them into one list without empty members. */
export function getHeaderValues(...headers: HeaderInput[]): string[] {
  const values: string[] = [];
  for (const line of headers.flatMap(linesOf)) {
    const scanner = new Scanner(line);
    do {
      const value = scanner.until(',');
      if (value !== '') values.push(value);
    } while (scanner.accept(','));
  }
  return values;
}

/** Reads `; name=value` pairs up to the next comma. Names are lower-cased, and the first of a name wins. */
export function readParameters(scanner: Scanner): Map<string, string> {
  const parameters = new Map<string, string>();
  while (scanner.accept(';')) {
    const name = scanner.until('=;,').toLowerCase();
    const value = scanner.accept('=') ? scanner.value(';,') : '';
    if (isToken(name) && !parameters.has(name)) parameters.set(name, value);
  }
  return parameters;
}

/** Writes `name=value`, with quotes only where the value needs them. */
export function formatParameter(name: string, value: string): string {
  return `${requireToken(name)}=${isToken(value) ? value : quoteString(value)}`;
}

/** Writes parameters as `; name=value` pairs. */
export function formatParameters(parameters: Iterable<readonly [string, string]>): string {
  return Array.from(parameters, ([name, value]) => `; ${formatParameter(name, value)}`).join('');
}

/** One member of a list such as `Accept`. */
export interface ListMember {
  value: string;
  parameters: Map<string, string>;
}

/** Parses `value; name=value, value; name=value`. */
export function parseList(header: HeaderInput): ListMember[] {
  return getHeaderValues(header).map((member) => {
    const scanner = new Scanner(member);
    return { value: scanner.until(';'), parameters: readParameters(scanner) };
  });
}

/**
 * Parses a list of `name` and `name=value`, as in `Cache-Control`. Names are lower-cased, a name without a value
 * gives `true`, and the first of a name wins. Parameters after a semicolon are dropped.
 */
export function parseDirectives(header: HeaderInput): Map<string, string | true> {
  const directives = new Map<string, string | true>();
  for (const member of getHeaderValues(header)) {
    const scanner = new Scanner(member);
    const name = scanner.until('=;').toLowerCase();
    const value = scanner.accept('=') ? scanner.value(';') : true;
    if (isToken(name) && !directives.has(name)) directives.set(name, value);
  }
  return directives;
}

/** The reverse of `parseDirectives` and `parsePrefer`. */
export function formatDirectives(directives: Iterable<readonly [string, string | true]>): string {
  const members = Array.from(directives, ([name, value]) =>
    value === true ? requireToken(name) : formatParameter(name, value),
  );
  return members.join(', ');
}
