/** Why a document was refused, or could not be written. */
export type XmlErrorCode =
  | 'XML_MALFORMED'
  | 'XML_ENCODING'
  | 'XML_DTD'
  | 'XML_TOO_LARGE'
  | 'XML_TOO_DEEP'
  | 'XML_UNEXPECTED'
  | 'XML_INVALID_NAME'
  | 'XML_UNWRITABLE';

/** A place in a document. Both numbers count from 1; columns count characters. */
export interface XmlPosition {
  readonly line: number;
  readonly column: number;
}

const BRAND = Symbol.for('sabrewing.XmlError');

/** A fault in a document being read or written. Errors from reading carry a position, also in their message. */
export class XmlError extends Error {
  override readonly name = 'XmlError';
  readonly code: XmlErrorCode;
  readonly line: number | undefined;
  readonly column: number | undefined;

  constructor(code: XmlErrorCode, message: string, options: ErrorOptions & { at?: XmlPosition | undefined } = {}) {
    const { at } = options;
    super(at ? `${message} (line ${at.line}, column ${at.column})` : message, options);
    this.code = code;
    this.line = at?.line;
    this.column = at?.column;
    Object.defineProperty(this, BRAND, { value: true });
  }
}

/** Whether `error` is an XmlError, even one from another installed copy of this package. */
export function isXmlError(error: unknown): error is XmlError {
  return typeof error === 'object' && error !== null && BRAND in error;
}

/** Outside text for a message: short, quoted and on one line. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 100 ? `${text.slice(0, 100)}…` : text);
}
