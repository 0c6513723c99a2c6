import type { HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import type { Secrets } from '../core/context.js';
import { isSecretParameter, maskParameters, SECRET_NAME } from '../core/secrets.js';

const HIDDEN = '[hidden]';
const MIN_ECHO_LENGTH = 6;

const JSON_MEMBER = /"([^"\\]{1,100})"(\s{0,20}:\s{0,20})("(?:[^"\\]|\\.)*"?|[\d.]+)/g;
const XML_ELEMENT = /<([\w:.-]{1,100})([^<>]{0,200})>([^<]+)/g;

/** Writes control characters as escapes, so that a peer's text cannot move the cursor or start a line. */
export function printable(text: string): string {
  return text.replace(/[\p{Control}\u2028\u2029]/gu, (character) =>
    character === '\n'
      ? '\\n'
      : character === '\t'
        ? character
        : `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

/** Hides credentials in the text of one exchange: by their place, by their name, and where a server echoes them. */
export class Redactor {
  readonly #secrets: Secrets;
  readonly #values = new Set<string>();

  constructor(secrets: Secrets, request: HttpRequest, response: HttpResponse | undefined) {
    this.#secrets = secrets;
    for (const [name, value] of request.headers) if (this.#isSecretHeader(name)) this.#learn(value);
    for (const [name, value] of request.query) if (value && isSecretParameter(name, secrets)) this.#values.add(value);
    for (const line of response?.headers.getAll('set-cookie') ?? []) this.#learn(line.split(';', 1)[0] ?? '');
  }

  url(url: string): string {
    return maskParameters(url.replace(/\/\/[^/?#@\s]{0,500}@/g, `//${HIDDEN}@`), this.#secrets, HIDDEN);
  }

  header(name: string, value: string): string {
    if (value === '' || !this.#isSecretHeader(name)) return this.url(value);
    const scheme = /authorization$/i.test(name)
      ? /^(?:Basic|Bearer|Digest|OAuth|NTLM|Negotiate) /i.exec(value)?.[0]
      : '';
    return (scheme ?? '') + HIDDEN;
  }

  /** A form, JSON or XML, perhaps cut short. */
  body(text: string): string {
    return this.url(text)
      .replace(JSON_MEMBER, (member, name: string, colon: string) =>
        SECRET_NAME.test(name) ? `"${name}"${colon}"${HIDDEN}"` : member,
      )
      .replace(XML_ELEMENT, (element, name: string, rest: string) =>
        SECRET_NAME.test(name) ? `<${name}${rest}>${HIDDEN}` : element,
      );
  }

  echoes(text: string): string {
    const values = [...this.#values].filter((value) => value.length >= MIN_ECHO_LENGTH);
    return values.sort((a, b) => b.length - a.length).reduce((rest, value) => rest.replaceAll(value, HIDDEN), text);
  }

  #isSecretHeader(name: string): boolean {
    return this.#secrets.headers.has(name.toLowerCase()) || SECRET_NAME.test(name);
  }

  #learn(value: string): void {
    const [, scheme, token = value] = /^(\w+) (\S+)$/.exec(value) ?? [];
    this.#values.add(token);
    if (scheme?.toLowerCase() === 'basic')
      this.#values.add(
        Buffer.from(token, 'base64')
          .toString()
          .replace(/^[^:]*:/, ''),
      );
    else if (!scheme) for (const pair of value.split(';')) this.#values.add(pair.slice(pair.indexOf('=') + 1));
  }
}
