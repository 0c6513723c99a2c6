import { type ClientOptions, createClient, isStatusError } from '@sabrewing/client';
import { type OAuth1Options, oauth1 } from '@sabrewing/oauth1';
import { z } from 'zod';

const noteSchema = z.object({ id: z.string(), text: z.string() });

export interface Note {
  id: string;
  text: string;
}

export interface NotesApi {
  /** `undefined` if there is no such note. */
  get(id: string): Promise<Note | undefined>;
  add(text: string): Promise<Note>;
  all(): AsyncIterable<Note>;
}

/** A client for a notes service that takes OAuth 1. Tests pass a mock as the `transport` in `options`. */
export function createNotesApi(credentials: OAuth1Options, options: ClientOptions): NotesApi {
  // Each retry is signed afresh. A POST is not retried, so no note is added twice.
  const client = createClient({ auth: oauth1(credentials), retry: 2, timeout: 30_000, ...options });
  return {
    async get(id) {
      try {
        return await (await client.get('notes/{id}', { params: { id } })).json(noteSchema);
      } catch (error) {
        if (isStatusError(error, 404)) return undefined;
        throw error;
      }
    },
    add: async (text) => (await client.post('notes', { form: { text } })).json(noteSchema),
    async *all() {
      for await (const page of client.paginate('notes')) yield* await page.json(noteSchema.array());
    },
  };
}
