import ts from 'typescript';

// Turns the listings of a release into modules, and into one more that uses today's API as that release's was used.

/** What the listings name without declaring it, and that no package of ours exports. */
const OUTSIDE: Record<string, string> = {
  Readable: "import { Readable } from 'node:stream';",
  Writable: "import { Writable } from 'node:stream';",
  IncomingMessage: "import { IncomingMessage } from 'node:http';",
  ServerResponse: "import { ServerResponse } from 'node:http';",
  Server: "import { Server } from 'node:http';",
  Socket: "import { Socket } from 'node:net';",
  TlsOptions: "import { TlsOptions } from 'node:tls';",
  SecureVersion: "import { SecureVersion } from 'node:tls';",
  KeyLike: "import { KeyLike } from 'node:crypto';",
  Dispatcher: "import { Dispatcher } from '../../packages/client/node_modules/undici/index.js';",
  StandardSchemaV1: "import { StandardSchemaV1 } from '@standard-schema/spec';",
};

/** One subpath of a package, as it was. */
export interface Section {
  specifier: string;
  text: string;
}

/** The parts of a listing by their headings. */
export function sectionsOf(listing: string): Section[] {
  return listing
    .split(/^# /m)
    .slice(1)
    .map((part) => ({ specifier: part.slice(0, part.indexOf('\n')), text: part.slice(part.indexOf('\n')) }));
}

export const moduleName = (specifier: string): string => `released-${specifier.replace(/\W+/g, '-')}`;

interface Declared {
  name: string;
  kind: 'class' | 'value' | 'type';
  exported: boolean;
  /** How many type arguments it needs. */
  needs: number;
}

function declarationsIn({ text }: Section): Declared[] {
  return ts.createSourceFile('api.d.ts', text, ts.ScriptTarget.Latest, true).statements.flatMap((statement) => {
    const declaration = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement;
    const name =
      declaration && 'name' in declaration
        ? ts.getNameOfDeclaration(declaration as ts.Declaration)?.getText()
        : undefined;
    const isType = ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
    const kind = ts.isClassDeclaration(statement) ? 'class' : isType ? 'type' : 'value';
    const needs = isType ? (statement.typeParameters?.filter((parameter) => !parameter.default).length ?? 0) : 0;
    const exported =
      statement.getText().startsWith('export') || statement.getFullText().includes('// Exported as a type only');
    return name === undefined ? [] : { name, kind, exported, needs };
  });
}

/**
 * The released declarations as a module. A program gets its instances from today's classes, so those stand in for the
 * released ones, which are kept under another name to be compared.
 */
export function releasedModule(section: Section, all: readonly Section[]): string {
  const own = declarationsIn(section);
  const lines: string[] = [];
  let text = section.text.replace(/^ +(?:private|protected) (?!constructor).*;$/gm, '');
  const homeOf = (name: string): Section | undefined =>
    [section, ...all].find((one) => declarationsIn(one).some((other) => other.exported && other.name === name));
  for (const { name } of own.filter(({ kind, name }) => kind === 'class' && homeOf(name))) {
    text = text.replace(new RegExp(`^(?:export )?((?:abstract )?class) ${name}\\b`, 'm'), `export $1 Released${name}`);
    lines.push(`import { ${name} } from '${homeOf(name)?.specifier}'; export { ${name} };`);
  }
  const known = new Set(own.map(({ name }) => name));
  const uses = (name: string): boolean =>
    !known.has(name) && new RegExp(`\\b${name}\\b`).test(text) && Boolean(known.add(name));
  for (const [name, line] of Object.entries(OUTSIDE)) if (uses(name)) lines.push(line);
  for (const other of all) {
    for (const { name, exported } of other === section ? [] : declarationsIn(other))
      if (exported && uses(name)) lines.push(`import { ${name} } from './${moduleName(other.specifier)}.mjs';`);
  }
  return `${lines.join('\n')}\n${text.replace(/^(?=(?:abstract )?class |function |const )/gm, 'declare ')}\nexport {};`;
}

/** One line for each export, which compiles only if today's can be used wherever the released one was. */
export function usesOf(section: Section): string {
  const lines = [
    `import * as now from '${section.specifier}';`,
    `import type * as then from './${moduleName(section.specifier)}.mjs';`,
  ];
  const declared = new Map(
    declarationsIn(section)
      .filter(({ exported }) => exported)
      .map((one) => [`${one.kind} ${one.name}`, one]),
  );
  for (const { name, kind, needs } of declared.values()) {
    const typeOnly = new RegExp(`type only\\n(?:abstract )?class ${name}\\b`).test(section.text);
    const generic = needs > 0 ? `<${Array(needs).fill('never').join()}>` : '';
    const [now, then] = [`now.${name}${generic}`, `then.${kind === 'class' ? 'Released' : ''}${name}${generic}`];
    if (kind === 'value') lines.push(`now.${name} satisfies typeof then.${name};`);
    if (kind === 'class') lines.push(`(value: ${now}): ${then} => value;`);
    if (kind === 'class' && !typeOnly) lines.push(`now.${name} satisfies Omit<typeof ${then}, 'prototype'>;`);
    if (
      kind === 'class' &&
      !typeOnly &&
      new RegExp(`^export class ${name}\\b(?:(?!^}).)*^    constructor`, 'ms').test(section.text)
    )
      lines.push(`(...given: ConstructorParameters<typeof ${then}>) => new now.${name}(...given);`);
    // A type may be one that programs give or one that they get. The values above tell which.
    if (kind === 'type') lines.push(`(key: keyof ${then}): keyof ${now} => key;`);
  }
  return lines.join('\n');
}
