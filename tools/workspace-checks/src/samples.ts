import { join, resolve } from 'node:path';
import ts from 'typescript';
import { workspaceSources } from '../../build-config/manifests.js';
import { ROOT } from './packages.js';
import type { Page } from './pages.js';

/**
 * Gives the type errors in a page's samples. Each sample is a module of its own, with the workspace's strict settings.
 * It may import our packages, and those that this package depends on.
 */
export function sampleChecker(pages: readonly Page[]): (page: Page) => string[] {
  const nameOf = ({ path }: Page, line: number): string =>
    resolve(ROOT, 'tools/workspace-checks', `${path.replaceAll('/', '-')}-${line}.mts`);
  const texts = new Map(pages.flatMap((page) => page.samples.map(({ line, code }) => [nameOf(page, line), code])));
  const { config } = ts.readConfigFile(join(ROOT, 'tools/build-config/tsconfig.base.json'), ts.sys.readFile);
  const options: ts.CompilerOptions = {
    ...ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT).options,
    customConditions: ['@sabrewing/source'],
    typeRoots: [join(ROOT, 'node_modules/@types')],
    paths: Object.fromEntries([...workspaceSources(ROOT)].map(([specifier, source]) => [specifier, [source]])),
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => texts.get(resolve(name)) ?? ts.sys.readFile(name);
  const program = ts.createProgram([...texts.keys()], options, host);
  return (page) =>
    page.samples.flatMap(({ line }) => {
      const file = program.getSourceFile(nameOf(page, line));
      if (!file) return [`${page.path}:${line}: the sample was not compiled`];
      return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map((fault) => {
        const at = line + 1 + file.getLineAndCharacterOfPosition(fault.start ?? 0).line;
        return `${page.path}:${at}: ${ts.flattenDiagnosticMessageText(fault.messageText, ' ')}`;
      });
    });
}
