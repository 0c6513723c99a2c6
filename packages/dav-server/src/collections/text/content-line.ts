// The line grammar that iCalendar (RFC 5545 §3.1) and vCard (RFC 6350 §3.3) share.

/** One property. */
export interface ContentLine {
  /** In upper case, as are `name` and the names of parameters. */
  readonly group: string | undefined;
  readonly name: string;
  /** Without quotes, and otherwise as written. A bare word, as vCard 2.1 has them, is a `TYPE` or an `ENCODING`. */
  readonly parameters: ReadonlyMap<string, readonly string[]>;
  /** As written, with its escapes. */
  readonly value: string;
  /** The whole line as written, unfolded. */
  readonly text: string;
}

const NONE: ContentLine['parameters'] = new Map();
const NAME = /^(?:([\w-]+)\.)?([\w.-]+) ?(?=[;:])/;
const PARAMETER_NAME = /;([^=;:"]*)(=?)/y;
const PARAMETER_VALUE = /(?:"([^"]*)"(?=[,;:])|([^,;:]*))(,?)/y;
const ENCODINGS = /^(?:BASE64|QUOTED-PRINTABLE|[78]BIT)$/i;
const FOLD_BYTES = 75;

/** Reads one unfolded line. It gives `undefined` for one that has no name or no colon. */
export function parseLine(text: string): ContentLine | undefined {
  const [head, group, name] = NAME.exec(text) ?? [];
  if (head === undefined || name === undefined) return undefined;
  let at = head.length;
  let parameters: Map<string, string[]> | undefined;
  while (text[at] === ';') {
    PARAMETER_NAME.lastIndex = at;
    const [, word = '', equals] = PARAMETER_NAME.exec(text) ?? [];
    at = PARAMETER_NAME.lastIndex;
    if (word === '' && !equals) continue;
    const key = equals ? word.trim().toUpperCase() : ENCODINGS.test(word) ? 'ENCODING' : 'TYPE';
    parameters ??= new Map();
    const values = parameters.get(key) ?? [];
    parameters.set(key, values);
    if (!equals) values.push(word);
    for (let more = equals; more; at = PARAMETER_VALUE.lastIndex) {
      PARAMETER_VALUE.lastIndex = at;
      const [, quoted, plain = '', comma] = PARAMETER_VALUE.exec(text) ?? [];
      values.push(quoted ?? plain);
      more = comma;
    }
  }
  if (text[at] !== ':') return undefined;
  return {
    group: group?.toUpperCase(),
    name: name.toUpperCase(),
    parameters: parameters ?? NONE,
    value: text.slice(at + 1),
    text,
  };
}

/** Makes a line. The value must already have its escapes. */
export function createLine(
  name: string,
  value: string,
  parameters: Iterable<readonly [string, readonly string[]]> = [],
  group?: string,
): ContentLine {
  const table = new Map([...parameters].filter(([, values]) => values.length > 0));
  const quoted = (item: string): string => (/[,;:]/.test(item) ? `"${item.replaceAll('"', "'")}"` : item);
  const written = Array.from(table, ([key, values]) => `;${key}=${values.map(quoted).join(',')}`).join('');
  return {
    group: group?.toUpperCase(),
    name,
    parameters: table,
    value,
    text: `${group ? `${group}.` : ''}${name}${written}:${value}`,
  };
}

/** The line with nothing after its colon. */
export function withoutValue(line: ContentLine): ContentLine {
  return { ...line, value: '', text: line.text.slice(0, line.text.length - line.value.length) };
}

/** A line as it is sent: folded at 75 bytes, never inside a character, and with its CRLF. */
export function formatLine({ text }: Pick<ContentLine, 'text'>): string {
  if (text.length * 3 <= FOLD_BYTES || Buffer.byteLength(text) <= FOLD_BYTES) return `${text}\r\n`;
  const bytes = Buffer.from(text);
  const parts: string[] = [];
  for (let start = 0, end = FOLD_BYTES; start < bytes.length; start = end, end += FOLD_BYTES - 1) {
    while (((bytes[end] ?? 0) & 0xc0) === 0x80) end--;
    parts.push(bytes.toString('utf8', start, end));
  }
  return `${parts.join('\r\n ')}\r\n`;
}

/** A text value without its backslash escapes. */
export function unescapeText(value: string): string {
  return value.replace(/\\([\\,;:nN"])/g, (_, next: string) => (next === 'n' || next === 'N' ? '\n' : next));
}

/** The first value of a parameter. */
export function parameterOf(line: ContentLine, name: string): string | undefined {
  return line.parameters.get(name)?.[0];
}
