import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type Plugin, rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import ts from 'typescript';
import { markTypeOnly, typeOnlyExports } from './type-only.js';

const HARMLESS = new Set(['CIRCULAR_DEPENDENCY', 'UNUSED_EXTERNAL_IMPORT', 'EMPTY_BUNDLE']);

const declarationOf = (source: string): string => resolve(source).replace(/\.[jt]s$/, '.d.ts');

/** With no library to tell it what `Symbol.iterator` is, TypeScript 5.9 also writes such a method as a property. */
function withoutRepeats(text: string): string {
  const { statements } = ts.createSourceFile('module.d.ts', text, ts.ScriptTarget.Latest, true);
  return statements
    .filter(ts.isClassDeclaration)
    .flatMap(({ members }) => {
      const methods = members.filter(ts.isMethodDeclaration).map(({ name }) => name.getText());
      return members
        .filter(ts.isPropertyDeclaration)
        .filter(({ name }) => name.getText().startsWith('[') && methods.includes(name.getText()));
    })
    .reduceRight((rest, { pos, end }) => rest.slice(0, pos) + rest.slice(end), text);
}

/** Every export is annotated (`isolatedDeclarations`), so no type checker has to run. `pnpm typecheck` does that. */
function fromSources(inlined: ReadonlyMap<string, string>): Plugin {
  return {
    name: 'declarations-from-sources',
    resolveId(specifier, importer) {
      if (importer === undefined) return specifier;
      const source = specifier.startsWith('.') ? resolve(dirname(importer), specifier) : inlined.get(specifier);
      return source === undefined ? false : declarationOf(source);
    },
    load(id) {
      const fileName = id.replace(/\.d\.ts$/, '.ts');
      const { outputText, diagnostics = [] } = ts.transpileDeclaration(readFileSync(fileName, 'utf8'), {
        fileName,
        compilerOptions: {
          target: ts.ScriptTarget.ES2023,
          strict: true,
          stripInternal: true,
          newLine: ts.NewLineKind.LineFeed,
        },
      });
      const [fault] = diagnostics;
      if (fault) this.error(`${fileName}: ${ts.flattenDiagnosticMessageText(fault.messageText, '\n')}`);
      return withoutRepeats(outputText);
    },
  };
}

/**
 * The text of each declaration file for these entry points, by its name. Types that no entry point reaches are left
 * out. `inlined` gives the source of each package whose types are to be copied in, and not imported.
 */
export async function bundleDeclarations(
  entries: Record<string, string>,
  inlined: ReadonlyMap<string, string> = new Map(),
): Promise<Map<string, string>> {
  const bundle = await rollup({
    input: Object.fromEntries(Object.entries(entries).map(([name, source]) => [name, declarationOf(source)])),
    plugins: [fromSources(inlined), dts()],
    treeshake: { moduleSideEffects: false },
    onwarn(warning, warn) {
      if (!HARMLESS.has(warning.code ?? '')) warn(warning);
    },
  });
  const { output } = await bundle.generate({ entryFileNames: '[name].d.ts', chunkFileNames: 'types-[hash].d.ts' });
  await bundle.close();
  const files = new Map<string, string>();
  for (const file of output) {
    if (file.type !== 'chunk') continue;
    const source = file.isEntry ? entries[file.name] : undefined;
    files.set(file.fileName, source ? markTypeOnly(file.code, typeOnlyExports(source, inlined)) : file.code);
  }
  return files;
}
