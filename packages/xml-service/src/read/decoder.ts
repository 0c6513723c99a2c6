import { Buffer, isUtf8 } from 'node:buffer';
import { quote, type XmlErrorCode } from '../errors.js';
import { asBuffer, type Decode, findCharset } from './charsets.js';
import type { Mend } from './mender.js';

/** Where decoded text goes. It knows the position, so it also raises the errors. */
export interface TextSink {
  writeDecoded(text: string): void;
  refuseNext(code: XmlErrorCode, message: string, cause?: unknown): never;
}

const MAX_DECLARATION_BYTES = 1024;
const DECLARED_ENCODING = /^<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"'>]*)["']/;

/** Turns a document's bytes into text, in the encoding that RFC 7303 section 3.2 and XML 1.0 appendix F give it. */
export class DocumentDecoder {
  readonly #sink: TextSink;
  readonly #label: string | undefined;
  readonly #mend: Mend | undefined;
  /** Runs one chunk behind, to take over at a flaw. */
  #forgiving: Decode | undefined;
  #head: Buffer = Buffer.alloc(0);
  #active: { name: string; decode: Decode; replay: Decode } | undefined;
  #atUtf8Boundary = false;

  constructor(sink: TextSink, label: string | undefined, mend?: Mend) {
    this.#mend = mend;
    this.#sink = sink;
    this.#label = label;
  }

  /** Takes the next bytes, or `undefined` at the end. */
  write(bytes: Uint8Array | undefined): void {
    if (this.#active === undefined) {
      if (bytes) this.#head = Buffer.concat([this.#head, bytes]);
      const label = this.#detect(bytes === undefined);
      if (label === undefined) return;
      const charset = findCharset(label) ?? this.#refuse(`The encoding ${quote(label)} is not supported; use UTF-8`);
      this.#active = { name: charset.name, decode: charset.createDecode(), replay: charset.createDecode() };
      this.#atUtf8Boundary = charset.name === 'utf-8';
      if (this.#mend && charset.name === 'utf-8') this.#forgiving = forgivingUtf8();
      this.write(this.#head);
      if (bytes) return;
    }
    if (this.#atUtf8Boundary && (bytes === undefined || isUtf8(bytes))) {
      if (bytes) this.#sink.writeDecoded(asBuffer(bytes).toString());
      return;
    }
    const { name, decode, replay } = this.#active;
    let text: string;
    try {
      text = decode(bytes);
    } catch (cause) {
      if (this.#forgiving && this.#mend?.('character')) {
        this.#active = { name, decode: this.#forgiving, replay: () => '' };
        [this.#forgiving, this.#atUtf8Boundary] = [undefined, false];
        this.write(bytes);
        return;
      }
      // `replay` runs one chunk behind, so it can find the exact place of the fault.
      if (bytes) this.#sink.writeDecoded(validStart(replay, bytes));
      this.#refuse(`The document holds bytes that are not valid ${name}; declare the encoding that it is in`, cause);
    }
    replay(bytes);
    this.#forgiving?.(bytes);
    this.#atUtf8Boundary = name === 'utf-8' && (bytes?.at(-1) ?? 0xff) < 0x80;
    this.#sink.writeDecoded(text);
  }

  /** The encoding's label, or `undefined` while more bytes are needed to tell. */
  #detect(atEnd: boolean): string | undefined {
    const head = this.#head.toString('latin1', 0, MAX_DECLARATION_BYTES);
    if (head.length < 6 && !atEnd) return undefined;
    if (['\xFF\xFE\0\0', '\0\0\xFE\xFF', '<\0\0\0', '\0\0\0<'].includes(head.slice(0, 4))) return 'utf-32';
    if (head.startsWith('\xEF\xBB\xBF')) return 'utf-8';
    if (head.startsWith('\xFF\xFE')) return 'utf-16le';
    if (head.startsWith('\xFE\xFF')) return 'utf-16be';
    // A document starts with an ASCII character, so a zero byte gives away UTF-16 and its order.
    const wide = head[0] === '\0' ? 'utf-16be' : head[1] === '\0' ? 'utf-16le' : undefined;
    if (this.#label) return wide && /^(utf-16|unicode|ucs-2)$/i.test(this.#label) ? wide : this.#label;
    if (wide) return wide;
    if (!/^<\?xml\s/.test(head)) return 'utf-8';
    if (!head.includes('>') && !atEnd) {
      if (head.length < MAX_DECLARATION_BYTES) return undefined;
      this.#sink.refuseNext('XML_TOO_LARGE', `The XML declaration is longer than ${MAX_DECLARATION_BYTES} bytes`);
    }
    const declared = DECLARED_ENCODING.exec(head)?.[1] || 'utf-8';
    if (findCharset(declared)?.name.startsWith('utf-16')) {
      this.#refuse(`The document declares the encoding ${quote(declared)}, but is not written in it`);
    }
    return declared;
  }

  #refuse(message: string, cause?: unknown): never {
    this.#sink.refuseNext('XML_ENCODING', message, cause);
  }
}

function forgivingUtf8(): Decode {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
}

function validStart(decode: Decode, bytes: Uint8Array): string {
  let text = '';
  for (let index = 0; index < bytes.length; index++) {
    try {
      text += decode(bytes.subarray(index, index + 1));
    } catch {
      break;
    }
  }
  return text;
}
