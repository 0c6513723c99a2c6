import { readFile, realpath } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { getNodeValue, type ParseError, parseTree } from 'jsonc-parser';
import type { Reader } from '../description/reader.js';
import { messageOf, ServiceError } from '../errors.js';
import { type Fields, type GivenFields, isFields } from '../values.js';
import { encodingOf, notJson, placeIn } from './text.js';

/** A file, or what one would hold. The includes of an object start from the working directory. */
export type Source = string | URL | GivenFields;

/** How the files of one kind are put together. */
export interface Merging {
  /** Adjusts one file's content, given its folder. */
  prepare?(content: Fields, folder: string): Fields;
  merge(included: Fields, including: Fields): Fields;
}

const invalid = (message: string, cause?: unknown): ServiceError =>
  new ServiceError('INVALID_DESCRIPTION', message, { cause });

/** No message quotes the file, which may hold passwords. */
async function readJson(file: string): Promise<Fields> {
  const bytes = await readFile(file).catch((cause: unknown) =>
    Promise.reject(invalid(`Cannot read ${file}: ${messageOf(cause)}`, cause)),
  );
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  const faultAt = (offset: number, fault: string): ServiceError =>
    invalid(`${file}, ${placeIn(text, offset)}: ${fault}`);
  if (text.trimStart().startsWith('<?php')) throw invalid(`${file} is PHP. Save what it returns with json_encode()`);
  const damage = text.search(bytes.includes('\ufffd') ? /\0/ : /[\0\ufffd]/);
  if (damage >= 0) throw faultAt(damage, 'this is not UTF-8 or UTF-16 text. Save the file as UTF-8');
  const errors: ParseError[] = [];
  let content: unknown;
  try {
    const tree = parseTree(text, errors, { allowTrailingComma: true });
    content = tree && getNodeValue(tree);
  } catch (cause) {
    throw invalid(`${file} is nested too deeply`, cause);
  }
  const [first] = errors;
  if (first) throw faultAt(first.offset, notJson(first));
  if (!isFields(content)) throw invalid(`${file} must hold a JSON object`);
  // With ordinary prototypes.
  return structuredClone(content);
}

export const nameOf = (source: Source, otherwise: string): string =>
  typeof source === 'string' ? source : source instanceof URL ? fileURLToPath(source) : otherwise;

/** Reads a source with all that it includes, each file once. */
export async function readSource(
  source: Source,
  reader: Reader,
  merging: Merging,
  seen: Set<string> = new Set(),
): Promise<Fields> {
  const isFile = typeof source === 'string' || source instanceof URL;
  const file = nameOf(source, '');
  if (isFile) {
    const real = await realpath(file).catch(() => file);
    if (seen.has(real)) return {};
    seen.add(real);
  }
  const folder = isFile ? dirname(file) : '.';
  const whole = isFile ? await readJson(file) : reader.fields(source, '');
  const { includes: _, ...own } = whole;
  let content = merging.prepare?.(own, folder) ?? own;
  for (const include of reader.list(whole, 'includes').map(String)) {
    if (/\.php$|^_\w+$/i.test(include)) reader.report('include', include, 'includes');
    else
      content = merging.merge(
        await readSource(resolve(folder, include.replaceAll('\\', '/')), reader, merging, seen),
        content,
      );
  }
  return content;
}
