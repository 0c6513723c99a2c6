const POSIX = new Map(
  Object.entries({
    alnum: 'a-zA-Z0-9',
    alpha: 'a-zA-Z',
    ascii: '\\x00-\\x7f',
    blank: ' \\t',
    cntrl: '\\x00-\\x1f\\x7f',
    digit: '0-9',
    graph: '!-~',
    lower: 'a-z',
    print: ' -~',
    punct: '!-\\/:-@\\[-`{-~',
    space: '\\s',
    upper: 'A-Z',
    word: '\\w',
    xdigit: '0-9a-fA-F',
  }),
);
const ANCHORS = new Map(Object.entries({ '\\A': '(?<![^])', '\\z': '(?![^])', '\\Z': '(?=\\n?(?![^]))' }));
const CLOSERS = new Map(['()', '{}', '[]', '<>'].map((pair) => [pair.charAt(0), pair.charAt(1)]));

function translate(piece: string, isUnicode: boolean): string | undefined {
  if (piece.startsWith('[:')) return POSIX.get(piece.slice(2, -2));
  if (piece === '(?P<') return '(?<';
  // JavaScript would take these for letters.
  if (/^\\[aeEgGhHKNQRVX]/.test(piece) || (!isUnicode && /^\\[pP]|^\\x\{/.test(piece))) return undefined;
  if (piece.startsWith('\\x{')) return '\\u{';
  // With the u flag, only the characters of the syntax may be escaped.
  if (/^\\[^\w\u0080-\uffff]$/.test(piece)) return `\\x${piece.charCodeAt(1).toString(16).padStart(2, '0')}`;
  return ANCHORS.get(piece) ?? piece;
}

/** A PCRE pattern with its delimiters, as PHP has them, or `undefined` if JavaScript has no equal. */
export function fromPcre(text: string): RegExp | undefined {
  const opener = text.charAt(0);
  const end = text.lastIndexOf(CLOSERS.get(opener) ?? opener);
  const flags = text.slice(end + 1);
  if (/[\w\s\\]/.test(opener) || end < 1 || /[^imsuDS]/.test(flags)) return undefined;
  const isUnicode = flags.includes('u') || /\\[pP]\{/.test(text);
  const pieces = text
    .slice(1, end)
    .split(/(\[:\^?\w+:\]|\(\?P<|\\x\{|\\.)/s)
    .map((piece, index) => (index % 2 ? translate(piece, isUnicode) : piece));
  if (pieces.includes(undefined)) return undefined;
  return compile(pieces.join(''), flags.replace(/[uDS]/g, '') + (isUnicode ? 'u' : ''));
}

export function compile(source: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}
