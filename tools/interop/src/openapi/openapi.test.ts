// OpenAPI clients against what others wrote: Prism's validator, httpbin, and GitHub's document.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { HttpResponse } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';
import { loadOpenApi, openApiTypes } from '@sabrewing/service-client/openapi';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startHttpbin } from '../httpbin.js';
import { must, ROOT } from '../install/workspace.js';
import { freePort, scratchFolder, startDaemon } from '../programs.js';

const { path: project, remove } = scratchFolder();
const installed = (path) => join(project, 'node_modules', path);

beforeAll(async () => {
  writeFileSync(join(project, 'package.json'), '{}');
  const flags = ['--no-audit', '--no-fund', '--ignore-scripts', '--prefer-offline'];
  await must(project, 'npm', 'install', ...flags, '@stoplight/prism-cli@5.14.2', '@octokit/openapi@24.0.0');
}, 400_000);

afterAll(remove);

describe('Prism', () => {
  const document = fileURLToPath(new URL('everything.yaml', import.meta.url));
  const [list, colour, login] = [['a', 'b'], { r: 1, g: 2 }, { username: 'a', password: 'b' }];
  const credentials = {
    header: 'h',
    query: 'q',
    cookie: 'c',
    basic: login,

    bearer: 't',
    oauth: { clientId: 'a', clientSecret: 'b' },
  };
  const inPath = { simple: 1, label: 2, labels: list, matrix: 3, list, object: colour };
  const others = {
    many: list,
    commas: list,
    pipes: list,
    deep: colour,
    flat: colour,
    spread: colour,
    many_header: list,
    colour,
    session: 'a',
  };
  const pet = {
    id: 1,
    name: 'a',
    secret: 's',
    born: new Date(),
    owner: null,
    coat: colour,
    tag: list,
    family: { name: 'a', kids: [{ name: 'b' }] },
  };
  let [prism, api, careless] = [];

  beforeAll(async () => {
    const port = await freePort();
    const args = [
      installed('@stoplight/prism-cli/dist/index.js'),
      'mock',
      '-h',
      '127.0.0.1',
      '-p',
      String(port),
      '-m',
      'false',
      document,
    ];
    prism = await startDaemon(process.execPath, args, { port, timeout: 100_000 });
    api = (await loadOpenApi(document, { strict: true })).createClient({ serverVariables: { port }, credentials });
    careless = (await loadOpenApi(document, { checkArguments: false })).createClient({ serverVariables: { port } });
  }, 120_000);

  afterAll(() => prism?.stop());

  test.each(
    Object.entries({
      styles: inPath,
      others,
      json: { body: pet },
      form: { body: { name: 'é &=', tags: list } },
      multipart: { body: { name: 'a', file: new File(['text'], 'a.txt') } },
      binary: { body: Buffer.from([0, 255]) },
      ...{ keys: {}, basic: {}, bearer: {}, oauth: {} },
    }),
  )('accepts %s', async (name, args) => {
    const { response } = await api[name]
      .withResponse(args)
      .catch((error) => expect.fail(`${error} ${JSON.stringify(error.body)}`));
    expect([response.ok, response.headers.get('sl-violations')]).toEqual([true, undefined]);
  });

  test('refuses what is wrong, so that its consent means something', async () => {
    await expect(careless.others({ ...others, pipes: ['a', 'c'] })).rejects.toMatchObject({ status: 422 });
    await expect(careless.styles({ ...inPath, object: { r: 1 } })).rejects.toMatchObject({ status: 422 });
    await expect(careless.keys()).rejects.toMatchObject({ status: 401 });
  });

  test('gives an error by its status', async () => {
    const call = api.json({ body: pet }, { headers: { Prefer: 'code=409' } });
    await expect(call).rejects.toMatchObject({ errorName: '409', body: { why: 'taken' } });
  });
});

// Prism takes a Digest login only if every value in it is quoted letters and digits, which no URI is.
test('httpbin reads our cookies, parts and Digest login', async () => {
  const httpbin = await startHttpbin();
  onTestFinished(() => httpbin.stop());
  const paths = {
    '/cookies': {
      get: {
        parameters: [
          { name: 'a', in: 'cookie' },
          { name: 'b', in: 'cookie' },
        ],
      },
    },
    '/post': { post: { requestBody: { content: { 'multipart/form-data': {} } } } },
    '/digest-auth/auth/a/b': { get: { operationId: 'logIn', security: [{ digest: [] }] } },
  };
  const service = await loadOpenApi({
    openapi: '3.1.0',
    paths,
    components: { securitySchemes: { digest: { type: 'http', scheme: 'digest' } } },
  });
  const api = service.createClient({ baseUrl: httpbin.url, credentials: { digest: { username: 'a', password: 'b' } } });
  expect(await api.getCookies({ a: 1, b: 'x' })).toEqual({ cookies: { a: '1', b: 'x' } });
  const body = { file: Buffer.from('text'), meta: { a: 1 }, tags: ['a', 'b'] };
  expect(await api.postPost({ body })).toMatchObject({
    files: { file: 'text' },
    form: { meta: '{"a":1}', tags: ['a', 'b'] },
  });
  expect(await api.logIn()).toMatchObject({ authenticated: true });
});

describe("GitHub's document", () => {
  const document = installed('@octokit/openapi/generated/api.github.com.json');

  test('loads whole, and pages by Link', async () => {
    const seen = [];
    const standIn = await serve(async ({ url, query, headers }) => {
      seen.push(`${url.replace(standIn.url, '').replace(/^\//, '')} ${headers.get('authorization')}`);
      const page = Number(query.get('page') ?? 1);
      const link = page < 3 ? { Link: `</repositories/1/issues?page=${page + 1}>; rel="next"` } : {};
      return HttpResponse.json([{ number: page }], { headers: link });
    });
    onTestFinished(() => standIn.close({ grace: 0 }));
    const service = await loadOpenApi(document);
    const api = service.createClient({ baseUrl: standIn.url, auth: { token: 't' } });
    expect([service.unsupported, Object.values(api).length > 1000]).toEqual([[], true]);
    const numbers = [];
    for await (const { number } of api['issues/list-for-repo'].items({ owner: 'o', repo: 'r', per_page: 1 }))
      numbers.push(number);
    expect(numbers).toEqual([1, 2, 3]);
    expect(seen).toEqual(
      ['repos/o/r/issues?per_page=1', 'repositories/1/issues?page=2', 'repositories/1/issues?page=3'].map(
        (path) => `${path} Bearer t`,
      ),
    );
  });

  test('has types that compile', async () => {
    writeFileSync(join(project, 'github.ts'), await openApiTypes(document));
    const use = `import type { Operations } from './github.js';
      export const title = (issue: Operations['issues/list-for-repo']['item']): string => issue.title;`;
    writeFileSync(join(project, 'use.ts'), use);
    const flags = '--noEmit --strict --skipLibCheck --target es2023 --module nodenext --lib es2023 --types node'.split(
      ' ',
    );
    expect(
      await must(ROOT, process.execPath, 'node_modules/typescript/bin/tsc', ...flags, join(project, 'use.ts')),
    ).toBe('');
  });
});
