/** What the errors of Sabrewing's packages have in common: a stable `code` to branch on. */
export abstract class CodedError<Code extends string = string> extends Error {
  readonly code: Code;

  constructor(code: Code, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/**
 * The test inside a package's guard, which unlike `instanceof` holds across two installed copies. `mark` is the error's
 * `name` or, where other libraries use that name too, a registered symbol that it has. With `codes`, it needs one of them.
 */
export function isErrorOf(error: unknown, mark: string | symbol, codes: readonly string[] = []): boolean {
  if (!(error instanceof Error && (typeof mark === 'string' ? error.name === mark : mark in error))) return false;
  return codes.length === 0 || codes.includes(Reflect.get(error, 'code'));
}
