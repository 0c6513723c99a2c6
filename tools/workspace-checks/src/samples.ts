import { join, resolve } from 'node:path';
import ts from 'typescript';
import { workspaceSources } from '../../build-config/manifests.js';
import { ROOT } from './packages.js';
import type { Page } from './pages.js';

/** A type error. Lines count from 0. */
interface Fault {
  line: number;
  message: string;
}

/**
 * Compiles modules by name, with the workspace's strict settings, and gives a function for the type errors of each. They may
 * import our packages, and those that this package depends on.
 */
export function compileWithPackages(
  files: ReadonlyMap<string, string>,
  changes: ts.CompilerOptions = {},
): (name: string) => Fault[] {
  const locate = (name: string): string => resolve(ROOT, 'tools/workspace-checks', name);
  const texts = new Map(Array.from(files, ([name, text]) => [locate(name), text]));
  const { config } = ts.readConfigFile(join(ROOT, 'tools/build-config/tsconfig.base.json'), ts.sys.readFile);
  const options: ts.CompilerOptions = {
    ...ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT).options,
    customConditions: ['@sabrewing/source'],
    typeRoots: [join(ROOT, 'node_modules/@types')],
    paths: Object.fromEntries([...workspaceSources(ROOT)].map(([specifier, source]) => [specifier, [source]])),
    ...changes,
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => texts.get(resolve(name)) ?? ts.sys.readFile(name);
  host.fileExists = (name) => texts.has(resolve(name)) || ts.sys.fileExists(name);
  const program = ts.createProgram([...texts.keys()], options, host);
  return (name) => {
    const file = program.getSourceFile(locate(name));
    if (!file) return [{ line: 0, message: 'It was not compiled' }];
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map((fault) => ({
      line: file.getLineAndCharacterOfPosition(fault.start ?? 0).line,
      message: ts.flattenDiagnosticMessageText(fault.messageText, ' '),
    }));
  };
}

/** Gives the type errors in a page's samples. Each sample is a module of its own. */
export function sampleChecker(pages: readonly Page[]): (page: Page) => string[] {
  const nameOf = ({ path }: Page, line: number): string => `${path.replaceAll('/', '-')}-${line}.mts`;
  const faultsIn = compileWithPackages(
    new Map(pages.flatMap((page) => page.samples.map(({ line, code }) => [nameOf(page, line), code]))),
  );
  return (page) =>
    page.samples.flatMap(({ line }) =>
      faultsIn(nameOf(page, line)).map((fault) => `${page.path}:${line + 1 + fault.line}: ${fault.message}`),
    );
}
