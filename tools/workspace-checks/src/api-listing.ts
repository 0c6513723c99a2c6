import ts from 'typescript';
import { bundleDeclarations } from '../../build-config/declarations.js';

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

function nameOf(statement: ts.Statement): string | undefined {
  const declaration = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement;
  return 'name' in (declaration ?? {}) ? ts.getNameOfDeclaration(declaration as ts.Declaration)?.getText() : undefined;
}

/** Nothing in it depends on the order of files and lines, or on comments. */
function listingOf(declarations: string): string {
  const file = ts.createSourceFile('api.d.ts', declarations, ts.ScriptTarget.Latest, true);
  const exported = new Map<string, { name: string; typeOnly: boolean }>();
  const links = new Set<string>();
  const declared = new Map<string, string>();
  for (const statement of file.statements) {
    const text = printer.printNode(ts.EmitHint.Unspecified, statement, file).replace(/^ +#private;\n/gm, '');
    const name = nameOf(statement);
    const clause = ts.isExportDeclaration(statement) ? statement.exportClause : undefined;
    if (ts.isExportDeclaration(statement) && clause && ts.isNamedExports(clause)) {
      for (const { name, propertyName = name, isTypeOnly } of clause.elements) {
        const typeOnly = isTypeOnly || statement.isTypeOnly;
        const from = statement.moduleSpecifier?.getText();
        if (from) links.add(`export ${typeOnly ? 'type ' : ''}{ ${name.text} } from ${from};`);
        else exported.set(propertyName.text, { name: name.text, typeOnly });
      }
    } else if (name) declared.set(name, `${declared.get(name) ?? ''}${text.replace(/^declare /, '')}\n`);
    else if (!ts.isImportDeclaration(statement)) links.add(text);
  }
  const blocks = [...declared.keys()].sort().map((local) => {
    const text = declared.get(local) ?? '';
    const as = exported.get(local);
    if (!as) return `// Reached, not exported\n${text}`;
    if (as.typeOnly && /^(?:abstract )?class /.test(text)) return `// Exported as a type only\n${text}`;
    return `${as.name === local ? '' : `// As ${as.name}\n`}${text.replace(/^(?=\w)/gm, 'export ')}`;
  });
  for (const [local, { name }] of exported) if (!declared.has(local)) links.add(`export { ${name} };`);
  return [...[...links].sort().map((line) => `${line}\n`), ...blocks.map((block) => `\n${block}`)].join('');
}

/** Every export of a module with its signature, and the types of the same package that they reach. */
export async function listApi(source: string): Promise<string> {
  return listingOf((await bundleDeclarations({ api: source })).get('api.d.ts') ?? '');
}
