/** Makes an element. Strings among its children become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string | false | undefined)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function button(label: string, onclick: () => void, look = ''): HTMLButtonElement {
  return element('button', { type: 'button', className: `button ${look}`, onclick }, label);
}

/** The name at the end of an href. */
export function nameIn(href: string): string {
  return decodeURIComponent(href.replace(/\/$/, '').split('/').pop() ?? '');
}

/** A name for a sentence, which cannot reorder the words around it. */
export function quoted(name: string): string {
  return `“\u2068${name.replace(/[\p{Control}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd')}\u2069”`;
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
