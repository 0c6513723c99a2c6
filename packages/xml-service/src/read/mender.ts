/**
 * Asked at a flaw in text, and gives whether to read on. `markup` is an `&`, `<` or `]]>` that was not escaped, and is
 * read as it stands. `character` is one that XML cannot hold, or bytes that are not UTF-8, and becomes U+FFFD.
 */
export type Mend = (flaw: 'markup' | 'character') => boolean;

const ILLEGAL = '[\\0-\\x08\\v\\f\\x0E-\\x1F\\uFFFE\\uFFFF]';
const SUSPECT = new RegExp(
  `${ILLEGAL}|&(?!(?:amp|lt|gt|quot|apos);)(?:#(x[\\da-fA-F]+|\\d+);)?|\\]\\]>|<(?:!\\[CDATA\\[|!--|\\?|(?![A-Za-z_:/!\\xC0-\\uFFFF]))`,
  'g',
);
const ILLEGAL_ANYWHERE = new RegExp(ILLEGAL, 'g');
/** What the next piece of text may turn into something else. */
const OPEN_END = /(?:&#?\w*|<[![A-Z-]*|\]\]?|--?|\?)$/;
const MAX_OPEN_END = 64;
/** Nothing is escaped between these. */
const VERBATIM = new Map([
  ['<![CDATA[', ']]>'],
  ['<!--', '-->'],
  ['<?', '?>'],
]);

function isCharacter(digits: string): boolean {
  const code = Number(digits.startsWith('x') ? `0${digits}` : digits);
  if (code < 0x20) return code === 0x09 || code === 0x0a || code === 0x0d;
  return code < 0xd800 || (code >= 0xe000 && code <= 0xfffd) || (code >= 0x10000 && code <= 0x10ffff);
}

/** Rewrites the flaws in a document's text, piece by piece. It leaves a well-formed document as it is. */
export class Mender {
  readonly #mend: Mend;
  #heldBack = '';
  /** What ends the comment, CDATA section or instruction that is open. */
  #closer: string | undefined;

  constructor(mend: Mend) {
    this.#mend = mend;
  }

  /** Takes the next text, or `undefined` at the end. */
  write(piece: string | undefined): string {
    const whole = this.#heldBack + (piece ?? '');
    this.#heldBack = piece === undefined ? '' : (OPEN_END.exec(whole.slice(-MAX_OPEN_END))?.[0] ?? '');
    const end = whole.length - this.#heldBack.length;
    let [mended, done] = ['', 0];
    while (done < end) {
      if (this.#closer) {
        const at = whole.indexOf(this.#closer, done);
        const stop = at < 0 ? end : at + this.#closer.length;
        if (at >= 0) this.#closer = undefined;
        mended += whole.slice(done, stop).replace(ILLEGAL_ANYWHERE, (found) => this.#rewrite(found));
        done = stop;
        continue;
      }
      SUSPECT.lastIndex = done;
      const match = SUSPECT.exec(whole);
      if (!match || match.index >= end) break;
      const [found, digits] = match;
      this.#closer = VERBATIM.get(found);
      const isSound = this.#closer !== undefined || (digits !== undefined && isCharacter(digits));
      mended += whole.slice(done, match.index) + (isSound ? found : this.#rewrite(found));
      done = match.index + found.length;
    }
    if (done > end) this.#heldBack = whole.slice(done);
    return mended + whole.slice(done, end);
  }

  #rewrite(found: string): string {
    const escaped = found === '&' ? '&amp;' : found === '<' ? '&lt;' : found === ']]>' ? ']]&gt;' : undefined;
    return this.#mend(escaped ? 'markup' : 'character') ? (escaped ?? '\uFFFD') : found;
  }
}
