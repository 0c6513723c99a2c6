// Every piece of a document's text gets into the declarations through this file.
import { isFields, isList } from '../../values.js';

/** A type as text. A union or an intersection needs brackets inside another. */
export interface Type {
  text: string;
  operator?: '|' | '&';
}

export const UNKNOWN: Type = { text: 'unknown' };
export const NEVER: Type = { text: 'never' };

/** Characters that a terminal or an editor would act on, or not show. */
const UNSEEN = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

export function quoted(text: string): string {
  return JSON.stringify(text).replace(UNSEEN, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
}

export function literal(value: unknown): Type {
  if (typeof value === 'string') return { text: quoted(value) };
  if (isList(value) || isFields(value)) return { text: isList(value) ? 'readonly unknown[]' : 'object' };
  return value === null || typeof value === 'boolean' || Number.isFinite(value) ? { text: String(value) } : UNKNOWN;
}

/** A doc comment with its line end, or nothing. The text can neither end it nor add a tag, such as `@ts-ignore`. */
export function comment(text: string | undefined, isDeprecated = false): string {
  const safe = text
    ?.trim()
    .replace(/\*(?=\/)/g, '*\\')
    .replace(/(?<!\w)@/g, '&#64;');
  const lines = safe ? safe.split(/\r\n?|\n/).map((line) => line.replace(UNSEEN, ' ').trimEnd()) : [];
  if (isDeprecated) lines.push('@deprecated');
  if (lines.length < 2) return lines.length > 0 ? `/** ${lines[0]} */\n` : '';
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`;
}

export function member(name: string, type: Type, isRequired = true, note = ''): string {
  const key = /^[a-z_$][\w$]*$/i.test(name) ? name : quoted(name);
  return `${note}${key}${isRequired ? '' : '?'}: ${type.text};`;
}

export function block(members: readonly string[]): Type {
  return {
    text: members.length === 0 ? 'Record<never, never>' : `{\n  ${members.join('\n').replaceAll('\n', '\n  ')}\n}`,
  };
}

function combine(types: readonly Type[], operator: '|' | '&', neutral: Type, absorbing: Type): Type {
  const distinct = new Map(types.map((type) => [type.text, type]));
  distinct.delete(neutral.text);
  if (distinct.has(absorbing.text)) return absorbing;
  const all = [...distinct.values()];
  if (all.length < 2) return all[0] ?? neutral;
  const texts = all.map((type) => (operator === '&' && type.operator === '|' ? `(${type.text})` : type.text));
  return { text: texts.join(` ${operator} `), operator };
}

export const union = (types: readonly Type[]): Type => combine(types, '|', NEVER, UNKNOWN);
export const intersection = (types: readonly Type[]): Type => combine(types, '&', UNKNOWN, NEVER);

export const arrayOf = ({ text, operator }: Type): string =>
  operator || text.startsWith('readonly ') ? `(${text})[]` : `${text}[]`;
