const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Markup that we wrote. Anything else that goes into a page is text. */
export class Html {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

export type Content = Html | string | number | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (typeof content === 'object') return content.map(render).join('');
  if (content === false || content === undefined) return '';
  // Direction overrides could make "a\u202Egpj.exe" read as a picture.
  return String(content).replace(
    /[&<>"']|[^\P{Control}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu,
    (mark) => ESCAPES[mark] ?? '\ufffd',
  );
}

/** A template whose values are escaped, for text and for quoted attributes. */
export function html(strings: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(
    strings.reduce((markup, string, index) => markup + render(values[index - 1]) + string.replace(/\n\s*/g, '\n')),
  );
}
