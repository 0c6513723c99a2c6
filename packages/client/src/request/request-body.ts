import {
  type BodyInit,
  createBody,
  guessContentType,
  type HttpBody,
  multipartBody,
  type PartInit,
} from '@sabrewing/http-messages';
import { Query, type QueryFormat } from '@sabrewing/http-utils';
import { has } from '../core/checks.js';
import { ConfigError, messageOf } from '../core/errors.js';
import type { MultipartInit, MultipartValue, RequestOptions } from '../options/options.js';

const isList = (value: unknown): value is readonly unknown[] => Array.isArray(value);

/** A form of the npm package `form-data`. */
const encodesItself = (value: unknown): value is Extract<BodyInit, { getBoundary(): string }> =>
  has(value, 'getBoundary');

/** The path of an `fs.ReadStream`. */
function pathOf(body: unknown): string | undefined {
  const isFile = typeof body === 'object' && body !== null && 'bytesRead' in body && 'path' in body;
  return isFile && typeof body.path === 'string' ? body.path : undefined;
}

function toPart(name: string, value: MultipartValue): PartInit {
  if (typeof value === 'number' || typeof value === 'boolean') return { name, body: String(value) };
  return { name, body: value, filename: pathOf(value)?.split(/[/\\]/).at(-1) };
}

function encodeMultipart(init: MultipartInit): HttpBody {
  if (isList(init)) return multipartBody(init);
  if (encodesItself(init)) return createBody(init);
  if (Symbol.iterator in init) return multipartBody(Array.from(init, ([name, value]) => toPart(name, value)));
  const parts = Object.entries(init).flatMap(([name, values]) =>
    (isList(values) ? values : [values]).flatMap((value) =>
      value === undefined || value === null ? [] : toPart(name, value),
    ),
  );
  return multipartBody(parts);
}

function encodeJson(value: unknown): HttpBody {
  let text: string | undefined;
  try {
    text = JSON.stringify(value);
  } catch (cause) {
    throw new ConfigError('INVALID_OPTION', `The option json cannot be written as JSON: ${messageOf(cause)}`, {
      cause,
    });
  }
  if (text === undefined) throw new ConfigError('INVALID_OPTION', `The option json cannot be a ${typeof value}`);
  return createBody(text, { type: 'application/json' });
}

/** The body that the options ask for, if any. */
export function bodyOf({ body, json, form, multipart }: RequestOptions, format?: QueryFormat): HttpBody | undefined {
  const given = [body ?? undefined, json, form, multipart].filter((value) => value !== undefined).length;
  if (given === 0) return undefined;
  if (given > 1) throw new ConfigError('INVALID_OPTION', 'Give only one of body, json, form and multipart');
  if (encodesItself(json ?? form))
    throw new ConfigError('INVALID_OPTION', 'Give a form-data form as multipart or body');
  if (json !== undefined) return encodeJson(json);
  if (multipart !== undefined) return encodeMultipart(multipart);
  if (form !== undefined) {
    const text = new Query(form).toString({ lists: format?.lists, encoding: format?.encoding ?? 'form' });
    return createBody(text, { type: 'application/x-www-form-urlencoded' });
  }
  const path = pathOf(body);
  return createBody(body, path === undefined ? undefined : { type: guessContentType(path) });
}
