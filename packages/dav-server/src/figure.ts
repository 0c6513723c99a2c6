/** One number that `metrics()` shows. Its labels must come from a small, fixed set, and hold no path or name. */
export interface Figure {
  /** Without the `sabrewing_` in front. That of a counter, which only grows, ends with `_total`. Any other is a gauge. */
  readonly name: string;
  readonly help: string;
  readonly labels?: Readonly<Record<string, string>> | undefined;
  readonly value: number;
}
