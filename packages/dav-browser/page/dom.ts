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

/** Without the marks that could make "a\u202Egpj.exe" read as a picture. */
export const plain = (name: string): string => name.replace(/[\p{Control}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');

/** A name for a sentence, which cannot reorder the words around it. */
export const quoted = (name: string): string => `“\u2068${plain(name)}\u2069”`;

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The href of the folder that holds it. */
export const parentOf = (href: string): string => href.replace(/[^/]+\/?$/, '');

/** Hrefs can differ in what they escape, and in their last slash. */
export function isSameHref(a: string, b: string): boolean {
  const bare = (href: string): string => decodeURIComponent(href).replace(/\/$/, '');
  return bare(a) === bare(b);
}

export const note = (text: string): HTMLElement => element('p', { className: 'note' }, text);

export const field = (label: string, control: HTMLElement): HTMLElement =>
  element('label', { className: 'field' }, label, control);

export function randomHex(bytes: number): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(bytes)), (byte) => byte.toString(16).padStart(2, '0')).join(
    '',
  );
}

/** Opens the system's file dialog. If that is cancelled, it never resolves. */
export function chooseFiles(properties: Partial<HTMLInputElement>): Promise<File[]> {
  const input = element('input', { type: 'file', ...properties });
  return new Promise((resolve) => {
    input.onchange = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

/** Copies what an element shows. Over plain HTTP there is no clipboard API. */
export async function copyFrom(source: HTMLElement): Promise<boolean> {
  if (source instanceof HTMLInputElement) source.select();
  else getSelection()?.selectAllChildren(source);
  const text = source instanceof HTMLInputElement ? source.value : (source.textContent ?? '');
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return document.execCommand('copy');
  }
}

/** Asks before the page is left, until the function that it gives is called. */
export function holdPage(isNeeded: () => boolean = () => true): () => void {
  const warn = (event: Event): void => void (isNeeded() && event.preventDefault());
  addEventListener('beforeunload', warn);
  return () => removeEventListener('beforeunload', warn);
}
