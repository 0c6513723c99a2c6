// Adds a note if one is given, and lists them all: pnpm -F @sabrewing/examples notes URL [TEXT]
import { createNotesApi } from './api.js';

const [baseUrl, text] = process.argv.slice(2);
const { CONSUMER_KEY: consumerKey, CONSUMER_SECRET: consumerSecret, TOKEN, TOKEN_SECRET } = process.env;
if (!baseUrl || !consumerKey || !consumerSecret) {
  console.error('Usage: notes URL [TEXT], with CONSUMER_KEY, CONSUMER_SECRET and maybe TOKEN and TOKEN_SECRET set');
  process.exit(2);
}

const api = createNotesApi({ consumerKey, consumerSecret, token: TOKEN, tokenSecret: TOKEN_SECRET }, { baseUrl });
if (text) await api.add(text);
for await (const note of api.all()) console.log(note.id, note.text);
