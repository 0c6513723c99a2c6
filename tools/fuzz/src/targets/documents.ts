import assert from 'node:assert/strict';
import { createDavClient, isDavClientError } from '@sabrewing/dav-client';
import { HttpResponse } from '@sabrewing/http-messages';
import { createXmlService, formatElement, isXmlError, parseElement } from '@sabrewing/xml-service';
import { createDavXmlService } from '@sabrewing/xml-service/dav';
import type { Target } from '../target.js';

const dav = (name: string, content: string): string => `<${name} xmlns="DAV:">${content}</${name}>`;
const EXCLUSIVE = '<lockscope><exclusive/></lockscope><locktype><write/></locktype><owner><href>a</href></owner>';
const ACTIVE = `<activelock>${EXCLUSIVE}<depth>0</depth><timeout>Second-5</timeout><locktoken><href>u:1</href></locktoken></activelock>`;
const member = (href: string, properties: string): string =>
  `<response><href>${href}</href><propstat><prop>${properties}</prop><status>HTTP/1.1 200 OK</status></propstat></response>`;
const FOLDER = member('/d/', '<resourcetype><collection/></resourcetype>');
const FILE = member(
  '/d/a%20b',
  '<getcontentlength>5</getcontentlength><getetag>"a"</getetag><getlastmodified>Sun, 06 Nov 1994 08:49:37 GMT</getlastmodified>',
);

/** A good body for each method that takes XML. */
export const XML_BODIES: Record<'PROPFIND' | 'PROPPATCH' | 'MKCOL' | 'LOCK', string> = {
  PROPFIND: dav('propfind', '<prop><getetag/><lockdiscovery/><a xmlns="u:1"/></prop>'),
  PROPPATCH: dav(
    'propertyupdate',
    '<set><prop xml:lang="en"><x:a xmlns:x="u:1" b="c">d<e/></x:a><getlastmodified>Sun, 06 Nov 1994 08:49:37 GMT</getlastmodified></prop></set><remove><prop><b xmlns=""/></prop></remove>',
  ),
  MKCOL: dav('mkcol', '<set><prop><resourcetype><collection/></resourcetype><a xmlns="u:1">b</a></prop></set>'),
  LOCK: dav('lockinfo', EXCLUSIVE),
};

class Book {
  id = 0;
  copies = 0n;
  sold = false;
  printed?: Date;
  tags: string[] = [];
}

const books = createXmlService();
books.mapValueObject('book', Book, {
  id: { type: 'number', from: 'attribute', required: true },
  copies: 'bigint',
  sold: 'boolean',
  printed: 'date',
  tags: { type: 'string', list: true, name: 'tag' },
});
const vocabulary = createDavXmlService();

/** XML, from the tree up to a client's listing. */
export const documentTargets: Target[] = [
  {
    name: 'XML trees',
    samples: ['<?xml version="1.0"?><a xmlns:p="u:1" p:b="&lt;&#xe9;"><!--c--><p:d>p:e<![CDATA[<]]></p:d><?f g?></a>'],
    shapes: [
      ['<a', ' a§=""', '/>'],
      ['<a', ' xmlns:p§="u:§"', '/>'],
      ['<a>', '<b xmlns:p§="u:§" p§:c=""/>', '</a>'],
      ['<a>', 'b&amp;<!---->', '</a>'],
      ['<a xmlns:p="u:1"><b>', 'p', '</b></a>'],
      ['', '<a>'],
    ],
    run(text) {
      const written = formatElement(parseElement(text));
      // A refusal of our own output would pass for a refusal of the input.
      assert.doesNotThrow(() => parseElement(written));
    },
    isRefusal: isXmlError,
  },
  {
    name: 'XML value objects',
    samples: [
      '<book id="7.5e1"><copies>12</copies><sold>1</sold><printed>2001-02-03T04:05:06.7+01:00</printed><tag>a</tag></book>',
    ],
    shapes: [
      ['<book id="1">', '<tag/>', '</book>'],
      ['<book id="', '1', 'x"/>'],
      ['<book id="1', ' ', 'x"/>'],
      ['<book id="1"><printed>2001-02-03T04:05:06.', '1', 'x</printed></book>'],
    ],
    run(text) {
      const book = books.expectSync(Book, text);
      assert.ok(!Number.isNaN(book.printed?.getTime()));
    },
    isRefusal: isXmlError,
  },
  {
    name: 'the WebDAV vocabulary',
    samples: [
      ...Object.values(XML_BODIES),
      dav('multistatus', FOLDER + FILE),
      dav('lockdiscovery', ACTIVE),
      dav('error', '<lock-token-submitted><href>/a</href></lock-token-submitted>'),
    ],
    shapes: [
      ['<propfind xmlns="DAV:"><prop>', '<a§/>', '</prop></propfind>'],
      ['<response xmlns="DAV:">', '<href>§</href>', '<status>HTTP/1.1 200 OK</status></response>'],
      ['<response xmlns="DAV:"><href>a</href><status>HTTP/1.1', ' ', 'x</status></response>'],
    ],
    run: (text) => vocabulary.parseSync(text),
    isRefusal: isXmlError,
  },
  {
    name: "a client's listing",
    samples: [dav('multistatus', FOLDER + FILE)],
    shapes: [
      [`<multistatus xmlns="DAV:">${FOLDER}`, member('/d/§', ''), '</multistatus>'],
      [
        '<multistatus xmlns="DAV:"><response><href>',
        '/',
        'a</href><status>HTTP/1.1 200 OK</status></response></multistatus>',
      ],
    ],
    async run(body) {
      const headers = { 'Content-Type': 'application/xml' };
      const transport = async (): Promise<HttpResponse> => new HttpResponse(207, { headers, body });
      for (const { path, name } of await createDavClient({ baseUrl: 'http://127.0.0.1', transport }).list('d')) {
        assert.ok(path === `d/${name}` && !/^\.{0,2}$|\//.test(name), path);
      }
    },
    isRefusal: isDavClientError,
  },
];
