import assert from 'node:assert/strict';
import { childElements, createXmlService, readDocument } from '@sabrewing/xml-service';
import { createDavXmlService, formatMultiStatus, readMultiStatus } from '@sabrewing/xml-service/dav';
import { XMLParser } from 'fast-xml-parser';
import { alternate, report, timed } from './rounds.js';

const RESPONSES = 12_000;

const text = formatMultiStatus(
  Array.from({ length: RESPONSES }, (_, index) => {
    const values = {
      resourcetype: '',
      getcontentlength: index,
      getlastmodified: new Date(index * 1e6).toUTCString(),
      getetag: `"${index.toString(16)}-5f3a"`,
    };
    const properties = Object.entries(values).map(([name, value]) => [`{DAV:}${name}`, value] as const);
    return { href: `/photos/2026/picture%20${index}.jpg`, propStats: [{ status: 200, properties }] };
  }),
);
// As it comes from the network. Each reader pays for its own decoding.
const bytes = Buffer.from(text);

const [plain, dav] = [createXmlService(), createDavXmlService()];
const readers: Record<string, () => Promise<number>> = {
  'createXmlService().parse': async () => Object((await plain.parse(bytes)).value).length,
  'createDavXmlService().parse': async () => Object((await dav.parse(bytes)).value).responses.length,
  readDocument: async () => childElements(await readDocument(bytes)).length,
  async readMultiStatus() {
    let count = 0;
    for await (const _ of readMultiStatus(bytes)) count++;
    return count;
  },
  'fast-xml-parser': async () => new XMLParser().parse(bytes.toString())['d:multistatus']['d:response'].length,
};

const checked = Object.entries(readers).map(([name, read]) => [
  name,
  () => timed(async () => assert.equal(await read(), RESPONSES)),
]);
report(
  `Reading a multistatus of ${(bytes.length / 1e6).toFixed(1)} MB`,
  ' ms',
  'fast-xml-parser',
  await alternate(15, Object.fromEntries(checked)),
);
