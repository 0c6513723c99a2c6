import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

test("a user's code compiles beside the DOM's types", { timeout: 180_000 }, () => {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: ({ messageText }) => expect.fail(messageText) };
  const changes = { declaration: false, isolatedDeclarations: false, lib: ['lib.es2023.d.ts', 'lib.dom.d.ts'] };
  const { options } = ts.getParsedCommandLineOfConfigFile(pathOf('../../../../tsconfig.json'), changes, host);
  const file = pathOf('./dav-and-services.test-support.ts');
  const program = ts.createProgram([file], options);
  const found = ts.getPreEmitDiagnostics(program, program.getSourceFile(file) ?? expect.fail(file));
  expect(ts.formatDiagnostics(found, ts.createCompilerHost(options))).toBe('');
});
