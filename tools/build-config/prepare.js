// The root's `prepare` script. It is JavaScript because it runs before any tool is known to be installed.
import { execSync } from 'node:child_process';
import { basename } from 'node:path';

// pnpm runs this after each install in a clone, where nobody needs the bundle.
if (!basename(process.env.npm_execpath ?? '').includes('pnpm')) {
  execSync('tsup --config tools/build-config/git-bundle.ts', { stdio: 'inherit' });
}
