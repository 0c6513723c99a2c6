import { dirname, resolve } from 'node:path';
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import type { z } from 'zod';
import { CommandError, reasonOf } from '../errors.js';
import type { Settings } from '../serve/settings.js';
import { readTextFile } from '../text-file.js';
import { commentHint, withoutJsonComments } from './comments.js';
import { configSchema } from './schema.js';

const HINTS = new Map([
  ['BAD_DQ_ESCAPE', '. Write a Windows path with forward slashes'],
  ['MULTILINE_IMPLICIT_KEY', '. Is a colon or a comma missing?'],
]);

/** Names what comes along when settings are copied from a web page or a chat. */
function pastedHint(text: string, line: number): string | undefined {
  const found = text.split('\n')[line - 1] ?? '';
  if (found.startsWith('```')) return '. Remove the lines of ``` around the settings';
  return found.includes('\u00a0') ? '. The line has a no-break space: type a plain one in its place' : undefined;
}

/** Where a key stands, or the nearest one above it that is there. */
function offsetOf(document: Document, path: readonly PropertyKey[]): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
    node = isSeq(node) ? node.items[Number(step)] : pair?.value;
    const mark = pair?.key ?? node;
    if (!isNode(mark)) break;
    offset = mark.range?.[0] ?? offset;
  }
  return offset;
}

const keyOf = (path: readonly PropertyKey[]): string =>
  path
    .map((step, index) => (typeof step === 'number' ? `[${step}]` : `${index > 0 ? '.' : ''}${String(step)}`))
    .join('');

/** Never quotes a value, which may be a secret. */
function problemOf(issue: z.core.$ZodIssue, present: boolean): string {
  if (issue.code === 'unrecognized_keys') return 'is not a setting';
  if (!present) return 'is missing';
  if (issue.code === 'invalid_key') return issue.issues[0]?.message ?? issue.message;
  if (issue.code === 'invalid_value' && issue.values.length > 1) return `must be one of ${issue.values.join(', ')}`;
  if (issue.code !== 'invalid_type') return issue.message;
  return issue.expected === 'array'
    ? 'must be a list'
    : issue.expected === 'string'
      ? 'must be a single value'
      : 'must be a group of keys';
}

/** Reads YAML or JSON. A value that is just `${NAME}` comes from the environment. */
export function readConfig(file: string): Settings {
  const lineCounter = new LineCounter();
  const text = withoutJsonComments(readTextFile(file));
  const document = parseDocument(text, { schema: 'failsafe', lineCounter, prettyErrors: false });
  const fail = (offset: number, message: string): CommandError => {
    const { line } = lineCounter.linePos(offset);
    return new CommandError(`${file}, line ${line}: ${message}${pastedHint(text, line) ?? commentHint(text, line)}`);
  };

  const [syntax] = [...document.errors, ...document.warnings];
  if (syntax) {
    // Some of the parser's messages go on to quote the text.
    const message =
      syntax.code === 'TAG_RESOLVE_FAILED'
        ? 'Put a value that starts with ! in quotes'
        : syntax.message.split(/: |"/)[0];
    throw fail(syntax.pos[0], `${message?.trim()}${HINTS.get(syntax.code) ?? ''}`);
  }
  visit(document, {
    Alias(_, node) {
      if (!node.resolve(document)) throw fail(node.range?.[0] ?? 0, 'Put a value that starts with * in quotes');
    },
    Pair(_, { key, value }) {
      if (isScalar(key) && key.value === '__proto__') throw fail(key.range?.[0] ?? 0, '__proto__ cannot be a key');
      // Or "// bob: secret" would be a user.
      if (isScalar(key) && key.type === 'PLAIN' && /^\/[/*]\s/.test(String(key.value)))
        throw fail(key.range?.[0] ?? 0, 'this is not a key');
      // Or "password: null" would set the password to those four letters.
      if (isScalar(value) && value.type === 'PLAIN' && /^(?:null|~)$/i.test(String(value.value))) value.value = '';
    },
    Scalar(role, node) {
      const name = role === 'key' ? undefined : /^\$\{(\w+)\}$/.exec(String(node.value))?.[1];
      if (name === undefined) return;
      if (!process.env[name]) throw fail(node.range?.[0] ?? 0, `the environment variable ${name} is not set`);
      node.value = process.env[name];
    },
  });

  let plain: unknown;
  try {
    plain = document.toJS() || {};
  } catch (error) {
    throw fail(0, reasonOf(error));
  }
  const result = configSchema(dirname(resolve(file))).safeParse(plain);
  if (result.success) return result.data;
  // A misspelled key also shows as a missing one. The spelling is the better news.
  const { issues } = result.error;
  const issue =
    issues.find(({ path }) => path[0] === 'version') ??
    issues.find(({ code }) => code === 'unrecognized_keys') ??
    issues[0];
  if (!issue) throw result.error;
  const path = issue.code === 'unrecognized_keys' ? [...issue.path, ...issue.keys.slice(0, 1)] : issue.path;
  const present = path.reduce<unknown>((value, step) => Object(value)[step], plain) !== undefined;
  throw fail(offsetOf(document, path), `${keyOf(path) || 'the file'} ${problemOf(issue, present)}`);
}
