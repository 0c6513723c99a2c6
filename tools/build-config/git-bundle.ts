import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Plugin } from 'esbuild';
import type { Options } from 'tsup';
import { pageModule } from '../../packages/dav-browser/page-module.js';
import { entryPointsOf, manifestIn, workspaceSources } from './manifests.js';
import { declarations, OUTPUT } from './tsup.js';

// npm installs only the root of a git repository, and knows no `workspace:` range. So the root stands in for the
// meta-package, with all of our code in one split bundle, where each class exists once. Other people's packages stay
// outside it, as the root's dependencies.

const sources = workspaceSources(resolve());
const api = Object.fromEntries(
  Object.entries(entryPointsOf('packages/sabrewing')).map(([name, source]) => [`api/${name}`, source]),
);

const workspace: Plugin = {
  name: 'workspace',
  setup(build) {
    build.onResolve({ filter: /^@sabrewing\// }, ({ path }) => ({ path: sources.get(path) }));
    build.onResolve({ filter: /^#page$/ }, () => ({ path: 'page', namespace: 'page' }));
    build.onLoad({ filter: /^page$/, namespace: 'page' }, () => ({ contents: pageModule() }));
  },
};

const gitBundle: Options = {
  ...OUTPUT,
  entry: { ...api, 'bin/sabrewing': 'packages/sabrewing/bin/sabrewing.js' },
  clean: true,
  silent: true,
  esbuildPlugins: [workspace],
  plugins: [declarations(api, sources)],
  // The command reads its version from ../package.json, so its code lies one folder down wherever it lands.
  esbuildOptions(options) {
    options.chunkNames = 'chunks/[name]-[hash]';
  },
  async onSuccess() {
    const { version } = manifestIn('packages/cli');
    writeFileSync('dist/package.json', `${JSON.stringify({ version, type: 'module' })}\n`);
  },
};

export default gitBundle;
