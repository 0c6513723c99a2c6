// The root's `prepare` script. It is JavaScript because it runs before any tool is known to be installed.
import { execSync } from 'node:child_process';
import { basename } from 'node:path';

const { npm_execpath: manager = '', npm_config_global: isGlobal } = process.env;

if (isGlobal === 'true') {
  // npm passes -g on to the install that should fetch the build tools, and then trips over the command that it linked.
  console.error(
    'npm cannot build Sabrewing during a global install. Run "npm pack URL", and install that file with -g.',
  );
  process.exitCode = 1;
} else if (!basename(manager).includes('pnpm')) {
  // pnpm runs this script after each install in a clone, where nobody needs the bundle.
  execSync('tsup --config tools/build-config/git-bundle.ts', { stdio: 'inherit' });
}
