import { posix } from 'node:path';
import ts from 'typescript';
import type { Package } from './packages.js';

/** Every file that an entry of a manifest's `imports` can stand for. */
const targetsOf = (entry: unknown): string[] =>
  typeof entry === 'string' ? [entry] : Object.values(entry ?? {}).flatMap(targetsOf);

function specifiersIn(file: string, text: string): string[] {
  const found: string[] = [];
  const visit = (node: ts.Node): void => {
    let named: ts.Node | undefined;
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) named = node.moduleSpecifier;
    else if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) named = node.argument.literal;
    else if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword)
      named = node.arguments[0];
    if (named && ts.isStringLiteralLike(named)) found.push(named.text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest));
  return found;
}

/** The files of its own package that each file imports: types, re-exports and `import()` too. */
export function importGraph({ manifest, sources }: Pick<Package, 'manifest' | 'sources'>): Map<string, string[]> {
  const resolve = (file: string, specifier: string): string[] => {
    if (specifier.startsWith('.')) return [posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.ts')];
    const entry = specifier.startsWith(manifest.name)
      ? manifest.exports[`.${specifier.slice(manifest.name.length)}`]
      : manifest.imports?.[specifier];
    return targetsOf(entry).map(posix.normalize);
  };
  return new Map(
    Array.from(sources, ([file, text]) => [
      file,
      specifiersIn(file, text).flatMap((specifier) => resolve(file, specifier)),
    ]),
  );
}

/** The shortest way from a file back to itself. */
function circleThrough(start: string, graph: Map<string, string[]>): string[] | undefined {
  const ways = new Map([[start, [start]]]);
  for (const [file, way] of ways) {
    for (const next of graph.get(file) ?? []) {
      if (next === start) return way;
      if (!ways.has(next)) ways.set(next, [...way, next]);
    }
  }
  return undefined;
}

/** Circles of imports in a package, as `a → b → a`. Each file that is in any circle is in one of these. */
export function importCircles(subject: Pick<Package, 'manifest' | 'sources'>): string[] {
  const graph = importGraph(subject);
  const circles: string[][] = [];
  for (const file of [...graph.keys()].sort()) {
    const circle = circles.some((known) => known.includes(file)) ? undefined : circleThrough(file, graph);
    if (circle) circles.push([...circle, file]);
  }
  return circles.map((circle) => circle.join(' → '));
}
