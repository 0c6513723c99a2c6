// Between vCard 3.0 (RFC 2426) and 4.0 (RFC 6350, appendix A). What the other version lacks is kept, and not dropped.
import { type Component, type ContentLine, createLine, lineOf, parameterOf } from '@sabrewing/dav-server/collections';

const BINARY = new Map([
  ['PHOTO', 'image'],
  ['LOGO', 'image'],
  ['SOUND', 'audio'],
  ['KEY', 'application'],
]);

/** The names under which Apple's clients, and those that follow them, keep in 3.0 what 4.0 has added. */
const IN_VERSION_3 = new Map([
  ['KIND', 'X-ADDRESSBOOKSERVER-KIND'],
  ['MEMBER', 'X-ADDRESSBOOKSERVER-MEMBER'],
  ['ANNIVERSARY', 'X-ANNIVERSARY'],
]);
const IN_VERSION_4 = new Map([...IN_VERSION_3].map(([four, three]) => [three, four]));
const DATES = ['BDAY', 'ANNIVERSARY', 'X-ANNIVERSARY'];

/** Apple's year for a date that has none. */
const NO_YEAR = '1604';

/** A line while it is being changed. */
interface Draft {
  name: string;
  value: string;
  readonly parameters: Map<string, readonly string[]>;
  types: string[];
}

function toVersion4(draft: Draft, line: ContentLine): void {
  const { name, value, parameters } = draft;
  if (draft.types.some((type) => /^pref$/i.test(type))) parameters.set('PREF', ['1']);
  draft.types = draft.types.filter((type) => !/^pref$/i.test(type));
  const family = BINARY.get(name);
  if (family && /^b(?:ase64)?$/i.test(parameterOf(line, 'ENCODING') ?? '')) {
    const format =
      draft.types.shift()?.toLowerCase() ??
      (value.startsWith('/9j/') ? 'jpeg' : value.startsWith('iVBOR') ? 'png' : undefined);
    const type =
      format === undefined ? 'application/octet-stream' : format.includes('/') ? format : `${family}/${format}`;
    draft.value = `data:${type};base64,${value.replace(/\s/g, '')}`;
    for (const key of ['ENCODING', 'VALUE']) parameters.delete(key);
  } else if (DATES.includes(name) && /^\d{4}-?\d\d-?\d\d$/.test(value)) {
    const basic = value.replaceAll('-', '');
    draft.value = parameterOf(line, 'X-APPLE-OMIT-YEAR') === basic.slice(0, 4) ? `--${basic.slice(4)}` : basic;
    for (const key of ['X-APPLE-OMIT-YEAR', 'VALUE']) parameters.delete(key);
  } else if (name === 'REV') draft.value = value.replace(/(?<=^\d{4}|^\d{4}-\d\d)-|:/g, '');
  else if (name === 'GEO' && value.includes(';') && !value.startsWith('geo:'))
    draft.value = `geo:${value.replace(/\\?;/, ',')}`;
  draft.name = IN_VERSION_4.get(name) ?? name;
}

function toVersion3(draft: Draft, line: ContentLine): void {
  const { name, value, parameters } = draft;
  if (parameterOf(line, 'PREF') === '1') {
    parameters.delete('PREF');
    draft.types.push('pref');
  }
  const inline = BINARY.has(name) ? /^data:(?:[\w.+-]+\/([\w.+-]+))?\\?;base64\\?,/i.exec(value) : null;
  const yearless = DATES.includes(name) ? /^--(\d\d)-?(\d\d)$/.exec(value) : null;
  if (inline) {
    draft.value = value.slice(inline[0].length);
    if (inline[1]) draft.types.unshift(inline[1].toUpperCase());
    parameters.set('ENCODING', ['b']).delete('VALUE');
  } else if (BINARY.has(name) && !parameters.has('ENCODING') && !parameters.has('VALUE'))
    parameters.set('VALUE', ['uri']);
  else if (yearless) {
    draft.value = `${NO_YEAR}-${yearless[1]}-${yearless[2]}`;
    parameters.set('X-APPLE-OMIT-YEAR', [NO_YEAR]);
  } else if (name === 'TEL' && /^tel:/i.test(value)) {
    draft.value = value.slice('tel:'.length);
    parameters.delete('VALUE');
  } else if (name === 'GEO') draft.value = value.replace(/^geo:([^,\\]*)\\?,([^,;\\]*).*/is, '$1;$2');
  draft.name = IN_VERSION_3.get(name) ?? name;
}

/** The card in the other version. A line that is the same in both stays as it was written. */
export function convert(card: Component, version: string): Component {
  const lines = card.lines.flatMap((line) => {
    if (line.name === 'VERSION') return [];
    const types = (line.parameters.get('TYPE') ?? []).flatMap((type) => type.split(','));
    const draft: Draft = {
      name: line.name,
      value: line.value,
      parameters: new Map(line.parameters),
      types: [...types],
    };
    (version === '4.0' ? toVersion4 : toVersion3)(draft, line);
    const same =
      draft.name === line.name &&
      draft.value === line.value &&
      draft.types.join() === types.join() &&
      draft.parameters.size === line.parameters.size;
    // With the group as it was written, which ties the line to others.
    return same
      ? line
      : createLine(
          draft.name,
          draft.value,
          draft.parameters.set('TYPE', draft.types),
          line.group && line.text.slice(0, line.group.length),
        );
  });
  const name = version === '3.0' && !lineOf(card, 'N') ? [createLine('N', ';;;;')] : [];
  return { ...card, lines: [createLine('VERSION', version), ...name, ...lines] };
}
