import { readFileSync } from 'node:fs';
import ts from 'typescript';

// The declaration bundler takes every class for a value, also one that is exported as a type. Importing that one would
// pass the type checker and then fail at run time.

const exportsIn = (text: string): ts.ExportDeclaration[] =>
  ts.createSourceFile('module.ts', text, ts.ScriptTarget.Latest, true).statements.filter(ts.isExportDeclaration);

const namesIn = ({ exportClause }: ts.ExportDeclaration): readonly ts.ExportSpecifier[] =>
  exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : [];

/** The names that a module passes on as types only. `inlined` leads to the modules behind an `export *`. */
export function typeOnlyExports(source: string, inlined: ReadonlyMap<string, string>): string[] {
  return exportsIn(readFileSync(source, 'utf8')).flatMap((statement) => {
    const behind = statement.exportClause
      ? undefined
      : inlined.get(statement.moduleSpecifier?.getText().slice(1, -1) ?? '');
    if (behind) return typeOnlyExports(behind, inlined);
    return namesIn(statement).flatMap(({ name, isTypeOnly }) =>
      isTypeOnly || statement.isTypeOnly ? [name.text] : [],
    );
  });
}

/** Puts `type` before these names where the declarations export them. */
export function markTypeOnly(declarations: string, names: readonly string[]): string {
  return exportsIn(declarations)
    .flatMap((statement) => (statement.isTypeOnly ? [] : namesIn(statement)))
    .filter(({ name, isTypeOnly }) => !isTypeOnly && names.includes(name.text))
    .reduceRight((text, name) => `${text.slice(0, name.getStart())}type ${text.slice(name.getStart())}`, declarations);
}
