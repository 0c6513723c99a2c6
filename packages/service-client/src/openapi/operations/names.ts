export const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{Nd}]+/gu) ?? [];

export const pascalCase = (text: string): string =>
  wordsOf(text)
    .map((word) => word.replace(/^./u, (first) => first.toUpperCase()))
    .join('');

/** `GET /pets/{petId}` is `getPetsByPetId`. */
export const nameFromPath = (method: string, template: string): string =>
  method + pascalCase(template.replaceAll('{', ' by '));

/** Hands out names, each once. */
export class Names {
  /** With the number to try next. */
  readonly #taken: Map<string, number>;

  constructor(reserved: Iterable<string> = []) {
    this.#taken = new Map(Array.from(reserved, (name) => [name, 2]));
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  /** The name itself if it is free, or else with `_2`, `_3` and so on. */
  claim(wanted: string): string {
    let [name, count] = [wanted, this.#taken.get(wanted) ?? 2];
    while (this.#taken.has(name)) name = `${wanted}_${count++}`;
    this.#taken.set(name, 2).set(wanted, count);
    return name;
  }
}
