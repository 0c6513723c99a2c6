import { SaxesParser } from 'saxes';
import { LONE_SURROGATE } from '../characters.js';
import { XmlError, type XmlErrorCode } from '../errors.js';
import { type Mend, Mender } from './mender.js';

// saxes would resolve each prefix by walking up the open elements, so namespaces are left to NamespaceResolver.
// XML 1.0 section 2.8 has later 1.x versions read as 1.0, which also keeps out characters that no writer could hold.
const OPTIONS = { xmlns: false, forceXMLVersion: true, defaultXMLVersion: '1.0' } as const;

/** saxes, with our errors and without DTDs. */
export class Tokenizer extends SaxesParser<typeof OPTIONS> {
  readonly #mender: Mender | undefined;
  #lastCharacter: string | undefined;
  #heldBack = '';

  constructor(mend: Mend | undefined) {
    super(OPTIONS);
    this.#mender = mend && new Mender(mend);
    this.on('doctype', refuseDtd.bind(this));
  }

  /** Takes text that a decoder has checked. */
  writeDecoded(text: string): void {
    this.#writeMended(this.#mender ? this.#mender.write(text) : text);
  }

  #writeMended(text: string): void {
    if (text === '') return;
    this.write(this.#lastCharacter === undefined && text.startsWith('\uFEFF') ? text.slice(1) : text);
    this.#lastCharacter = text.at(-1);
  }

  /** Takes a caller's string. saxes would join a lone high surrogate to whatever follows it, even a `<`. */
  writeString(chunk: string): void {
    const text = this.#heldBack + chunk;
    const lone = text.search(LONE_SURROGATE);
    this.#heldBack = lone < 0 ? '' : text.slice(lone);
    this.writeDecoded(lone < 0 ? text : text.slice(0, lone));
    if (this.#heldBack.length > 1) this.#refuseSurrogate();
  }

  finish(): void {
    if (this.#heldBack) this.#refuseSurrogate();
    if (this.#mender) this.#writeMended(this.#mender.write(undefined));
    this.close();
  }

  override fail(message: string): never {
    const reason = message.length > 150 ? `${message.slice(0, 150)}…` : message.replace(/\.$/, '');
    this.refuse('XML_MALFORMED', `The XML is not well-formed: ${reason}`);
  }

  /** Throws at the last character read. */
  refuse(code: XmlErrorCode, message: string): never {
    throw new XmlError(code, message, { at: { line: this.line, column: Math.max(this.column, 1) } });
  }

  /** Throws at the first character not yet read. */
  refuseNext(code: XmlErrorCode, message: string, cause?: unknown): never {
    // saxes has not yet counted a final CR: it waits to see whether an LF follows.
    const at =
      this.#lastCharacter === '\r' ? { line: this.line + 1, column: 1 } : { line: this.line, column: this.column + 1 };
    throw new XmlError(code, message, cause === undefined ? { at } : { at, cause });
  }

  #refuseSurrogate(): never {
    this.refuseNext('XML_MALFORMED', 'The XML is not well-formed: it holds half of a surrogate pair');
  }
}

function refuseDtd(this: Tokenizer): never {
  this.refuse('XML_DTD', 'A document type declaration (DTD) is not allowed; remove the <!DOCTYPE>');
}

// The `doctype` event comes only once saxes has buffered the whole DTD. Taking over that state refuses it at its start.
Object.defineProperty(Tokenizer.prototype, 'sDoctype', { value: refuseDtd });
