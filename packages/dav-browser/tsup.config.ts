import { writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { packageBuild } from '../../tools/build-config/tsup.js';

const bundle = (entry: string): string =>
  JSON.stringify(
    buildSync({
      entryPoints: [entry],
      bundle: true,
      minify: true,
      write: false,
      target: 'es2022',
    }).outputFiles[0]?.text.trim(),
  );

export default packageBuild({
  external: ['#page'],
  // What runs in the browser ships as strings in a module, so that it survives when users bundle their server.
  async onSuccess() {
    writeFileSync(
      'dist/page.js',
      `export const script = ${bundle('page/main.ts')};\nexport const style = ${bundle('page/style.css')};\n`,
    );
  },
});
