import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

test('options, guards and json() take the types that users have', { timeout: 180_000 }, () => {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: ({ messageText }) => expect.fail(messageText) };
  const changes = { declaration: false, isolatedDeclarations: false };
  const { options } = ts.getParsedCommandLineOfConfigFile(pathOf('../../../tsconfig.json'), changes, host);
  const files = [pathOf('./inference.test-support.ts')];
  const program = ts.createProgram(files, options);
  const found = files.flatMap((file) =>
    ts.getPreEmitDiagnostics(program, program.getSourceFile(file) ?? expect.fail(file)),
  );
  expect(ts.formatDiagnostics(found, ts.createCompilerHost(options))).toBe('');
});
