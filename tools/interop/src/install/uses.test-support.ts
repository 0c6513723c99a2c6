import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, onTestFinished } from 'vitest';
import { workspaceSources } from '../../../build-config/manifests.js';
import { freePort, startDaemon } from '../programs.js';
import { manifestsIn, must, ROOT } from './workspace.js';

const sources = workspaceSources(ROOT);
const exportsOf = async (specifier) => Object.keys(await import(sources.get(specifier))).sort();

/** `import` and `require` give one module, with the exports that the source has. */
export async function expectLoads(project, specifiers) {
  writeFileSync(
    join(project, 'load.cjs'),
    `Promise.all(process.argv.slice(2).map(async (specifier) => {
       const [required, imported] = [require(specifier), await import(specifier)];
       return Object.keys(imported).filter((name) => required[name] === imported[name]).sort();
     })).then((names) => console.log(JSON.stringify(names)));`,
  );
  const loaded = JSON.parse(await must(project, process.execPath, 'load.cjs', ...specifiers));
  expect(loaded).toEqual(await Promise.all(specifiers.map(exportsOf)));
}

const SETTINGS = [
  [{ module: 'nodenext' }, ['.mts', '.cts']],
  [{ module: 'preserve', moduleResolution: 'bundler' }, ['.ts']],
];
const STRICT = { strict: true, target: 'es2023', lib: ['es2023'] };
const parsed = new Map();

/** Just the values that exist are declared, none as `any`, with no error. Only Node's types come from outside. */
export async function expectTypes(project, specifiers) {
  const lines = ['type Typed<M> = { [K in keyof M]: 0 extends 1 & M[K] ? never : M[K] };'];
  for (const [index, specifier] of specifiers.entries()) {
    lines.push(`import * as m${index} from '${specifier}';`);
    const values = (await exportsOf(specifier)).map((name) => `${name}: m${index}.${name}`);
    lines.push(`export const all${index}: Typed<typeof m${index}> = { ${values.join(', ')} };`);
  }
  for (const [modules, extensions] of SETTINGS) {
    const files = extensions.map((extension) => join(project, `use${extension}`));
    for (const file of files) writeFileSync(file, lines.join('\n'));
    const { options } = ts.convertCompilerOptionsFromJson(
      { ...modules, ...STRICT, types: ['node'], typeRoots: [join(ROOT, 'node_modules/@types')] },
      project,
    );
    const host = ts.createCompilerHost(options);
    const parse = host.getSourceFile;
    host.getCurrentDirectory = () => project;
    host.getSourceFile = (name, ...rest) => {
      const key = `${modules.module} ${name}`;
      if (!parsed.has(key) || !name.startsWith(ROOT)) parsed.set(key, parse(name, ...rest));
      return parsed.get(key);
    };
    const program = ts.createProgram(files, options, host);
    const installed = program.getSourceFiles().filter(({ fileName }) => !fileName.startsWith(ROOT));
    const faults = installed.flatMap((file) => program.getSemanticDiagnostics(file));
    expect(installed.length).toBeGreaterThan(files.length);
    expect(ts.formatDiagnostics([...program.getOptionsDiagnostics(), ...faults], host)).toBe('');
  }
}

/** The libraries work together, with all that they load on first use. */
export async function expectTour(project) {
  copyFileSync(new URL('tour.mjs', import.meta.url), join(project, 'tour.mjs'));
  expect(await must(project, process.execPath, 'tour.mjs')).toBe('done\n');
}

/** The command tells its version, and serves a folder with its page, from a config file, behind a login. */
export async function expectCommand(project, command) {
  expect(await must(project, command, '--version')).toBe(`${manifestsIn(ROOT).get('cli').version}\n`);
  const port = await freePort();
  const options = { cwd: project, env: { NODE_PATH: '' }, port };
  mkdirSync(join(project, 'share'));
  writeFileSync(join(project, 'config.yaml'), `folder: share\nport: ${port}\nusers: { ann: secret }\n`);
  const server = await startDaemon(command, ['serve', '--config', 'config.yaml'], options);
  onTestFinished(() => server.stop());
  await expect.poll(server.output, { timeout: 30_000 }).toContain('http://');
  await must(project, command, 'put', 'config.yaml', `http://ann:secret@127.0.0.1:${port}/sent.yaml`);
  const headers = { accept: 'text/html', authorization: `Basic ${btoa('ann:secret')}` };
  const get = async (path) => {
    const response = await fetch(new URL(path, `http://127.0.0.1:${port}`), { headers });
    expect(response.status).toBe(200);
    return response.text();
  };
  const page = await get('/');
  const { script, style } = await import(join(ROOT, 'packages/dav-browser/dist/page.js'));
  expect([page.includes('sent.yaml'), page.includes(script), page.includes(style)]).toEqual([true, true, true]);
  expect(await get('/?zip')).toMatch(/^PK.*sent\.yaml/s);
}
