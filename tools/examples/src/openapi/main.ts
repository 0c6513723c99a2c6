// A typed client from an OpenAPI document, and a small server for it to call.
// library.ts is the output of `sabrewing types library.yaml`.
import { HttpResponse } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';
import { loadOpenApi } from '@sabrewing/service-client/openapi';
import type { Api } from './library.js';

const books: object[] = [];
const server = await serve(async (request) => {
  if (request.headers.get('x-key') !== 'secret') return new HttpResponse(401);
  if (request.method === 'POST') {
    books.push({ ...JSON.parse(await request.text()), id: books.length + 1 });
    return HttpResponse.json(books.at(-1), { status: 201 });
  }
  const from = Number(request.query.get('from') ?? 0);
  const headers = { Link: from + 2 < books.length ? `<?from=${from + 2}>; rel="next"` : null };
  return HttpResponse.json(books.slice(from, from + 2), { headers });
});

const service = await loadOpenApi<Api>(new URL('library.yaml', import.meta.url));
const library = service.createClient({ baseUrl: server.url, credentials: { key: 'secret' }, retry: 2 });

for (const title of ['Emma', 'Ulysses', 'Beloved']) await library.addBook({ body: { title } });
for await (const { id, title } of library.listBooks.items()) console.log(id, title);

// This one is never sent.
await library.addBook({ body: { title: '' } }).catch((error: Error) => console.log(error.message));
await server.close();
