import {
  type Component,
  type ContentLine,
  createLine,
  decodeBytes,
  formatComponent,
  parameterOf,
} from '@sabrewing/dav-server/collections';

/** Their parts are set off by semicolons. */
const STRUCTURED = /^(?:N|ADR|ORG|GEO|X-ANDROID-CUSTOM)$/;
const LISTS = /^(?:CATEGORIES|NICKNAME)$/;
const NOT_TEXT = /^(?:URL|TEL|BDAY|REV|TZ|UID|PHOTO|LOGO|SOUND|KEY|SOURCE|FBURL)$/;

function decodeQuotedPrintable(text: string, charset: string | undefined): string {
  // Characters beyond ASCII have been decoded already, so only the runs between them are bytes.
  return text.replace(/\p{ASCII}+/gu, (run) => {
    const bytes = run.replace(/=([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
    return decodeBytes(Buffer.from(bytes, 'latin1'), charset);
  });
}

/** In 2.1 only a semicolon has an escape. */
function escaped(name: string, text: string): string {
  if (NOT_TEXT.test(name)) return text.replace(/[\r\n]/g, '');
  return text.replace(/\\;|\r\n|[\\,;\r\n]/g, (special) => {
    if (special === '\\;' || (special === ';' && STRUCTURED.test(name)) || (special === ',' && LISTS.test(name)))
      return special;
    return /[\r\n]/.test(special) ? '\\n' : `\\${special}`;
  });
}

/** Android writes a label of the user's own as `X-CUSTOM(CHARSET=UTF-8,ENCODING=QUOTED-PRINTABLE,=41=42)`. */
function customLabel({ text, value }: ContentLine): string | undefined {
  const label = /;X-CUSTOM\((?:[^(),]*,){0,2}([^()]*)\)/i.exec(
    text.slice(0, Math.min(text.length - value.length, 2000)),
  )?.[1];
  return label && decodeQuotedPrintable(label, undefined).replace(/["\p{Control}]/gu, '');
}

function converted(line: ContentLine): ContentLine {
  const { name } = line;
  const group = line.group && line.text.slice(0, line.group.length);
  if (name === 'VERSION') return createLine(name, '3.0');
  const encoding = parameterOf(line, 'ENCODING')?.toUpperCase();
  const parameters = new Map(
    [...line.parameters].filter(([key]) => /^[\w-]+$/.test(key) && key !== 'CHARSET' && key !== 'ENCODING'),
  );
  const label = customLabel(line);
  if (label) parameters.set('TYPE', [...(parameters.get('TYPE') ?? []).filter((type) => !type.includes('(')), label]);
  if (/^URL$/i.test(parameterOf(line, 'VALUE') ?? '')) parameters.set('VALUE', ['uri']);
  if (encoding === 'BASE64' || encoding === 'B')
    return createLine(name, line.value.replace(/\s/g, ''), [['ENCODING', ['b']], ...parameters], group);
  const decode = (text: string): string =>
    encoding === 'QUOTED-PRINTABLE' ? decodeQuotedPrintable(text, parameterOf(line, 'CHARSET')) : text;
  return createLine(
    name,
    name === 'GEO' ? line.value.replace(',', ';') : escaped(name, decode(line.value)),
    parameters,
    group,
  );
}

/** A vCard 2.1, as Android and Outlook export them, as version 3.0. */
export function fromVersion21(card: Component): Component {
  const agents = card.children.values();
  const lines = card.lines.map((line) => {
    const agent: Component | undefined = line.name === 'AGENT' && line.value === '' ? agents.next().value : undefined;
    return agent ? createLine('AGENT', escaped('AGENT', formatComponent(fromVersion21(agent)))) : converted(line);
  });
  return { ...card, lines, children: [...agents] };
}

/** Some programs write 3.0 with the encoding of 2.1, whose soft line breaks would be lost on the way. */
export function withoutQuotedPrintable(card: Component): Component {
  const isEncoded = (line: ContentLine): boolean => parameterOf(line, 'ENCODING')?.toUpperCase() === 'QUOTED-PRINTABLE';
  return { ...card, lines: card.lines.map((line) => (isEncoded(line) ? converted(line) : line)) };
}
