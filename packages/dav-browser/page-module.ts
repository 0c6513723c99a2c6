import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

function bundle(name: string): string {
  const entryPoints = [fileURLToPath(new URL(`page/${name}`, import.meta.url))];
  const { outputFiles } = buildSync({ entryPoints, bundle: true, minify: true, write: false, target: 'es2022' });
  return JSON.stringify(outputFiles[0]?.text.trim());
}

/** The text of `#page`. What runs in the browser ships as strings, so that it survives when users bundle their server. */
export function pageModule(): string {
  return `export const script = ${bundle('main.ts')};\nexport const style = ${bundle('style.css')};\n`;
}
