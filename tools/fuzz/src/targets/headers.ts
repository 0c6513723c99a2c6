import assert from 'node:assert/strict';
import * as http from '@sabrewing/http-utils';
import type { Shape, Target } from '../target.js';

const list = (member: string): Shape[] => [
  ['', `${member},`],
  [`${member};`, 'p§=1;'],
  [`${member};p="`, '\\"'],
  [member, ' ', 'x'],
];

const ACCEPT = 'text/html;level=1;q=0.5, application/*;q=.2, */*;q=0';

/** The parsers of `http-utils`. */
export const headerTargets: Target[] = [
  { name: 'lists', samples: ['a, "b,\\"c", d'], shapes: list('a'), run: http.getHeaderValues },
  { name: 'directives', samples: ['max-age=5, private="a,b"'], shapes: list('a§=b'), run: http.parseDirectives },
  { name: 'Prefer', samples: ['return-minimal, wait=1;a="b"'], shapes: list('a§'), run: http.parsePrefer },
  { name: 'media types', samples: ['text/html; charset="utf-8"; q=0.5'], shapes: list('a/b'), run: http.parseMimeType },
  {
    name: 'negotiation',
    samples: [ACCEPT, 'en-GB, en;q=0.8, *;q=0.1', 'gzip;q=1.0, identity;q=0'],
    shapes: [...list('a/b'), ['a/b;q=', '1', 'x']],
    run(text) {
      assert.ok([undefined, 'text/html', 'a/b'].includes(http.negotiateContentType(text, ['text/html', 'a/b'])));
      assert.ok([undefined, 'en', 'de-CH'].includes(http.negotiateLanguage(text, ['en', 'de-CH'])));
      assert.ok([undefined, 'gzip', 'identity'].includes(http.negotiateEncoding(text, ['gzip', 'identity'])));
    },
  },
  {
    name: 'Link',
    samples: ['<https://h/a,b>; rel="next last"; title="a;b", </b>; rel=prev'],
    shapes: [...list('<a>'), ['', '<'], ['', '<,']],
    run: http.parseLinks,
  },
  {
    name: 'Cookie',
    samples: ['a=1; b="2"; c='],
    shapes: [
      ['', 'a§=b;'],
      ['a', ' ', '='],
    ],
    run: http.parseCookies,
  },
  {
    name: 'dates',
    samples: ['Sun, 06 Nov 1994 08:49:37 GMT', 'Sunday, 06-Nov-94 08:49:37 GMT', 'Sun Nov  6 08:49:37 1994'],
    shapes: [['Sun,', ' ', 'x']],
    run(text) {
      const date = http.parseDate(text);
      if (date) assert.deepEqual(http.parseDate(http.toDate(date)), date);
    },
  },
  {
    name: 'challenges',
    samples: ['Digest realm="a\\"b", qop="auth,auth-int", Basic realm=x, NTLM YWJj=='],
    shapes: [...list('A b=c'), ['A ', 'p§=1,'], ['A ', 'a', '=!']],
    run: (text) => [http.parseChallenges(text), http.parseCredentials(text)],
  },
  {
    name: 'entity tags',
    samples: ['W/"a,b", "c\\"', '*'],
    shapes: [...list('"a"'), ['', 'W/",']],
    run: (text) => [http.parseEntityTags(text), http.parseEntityTag(text)],
  },
  {
    name: 'ranges',
    samples: ['bytes=0-4, -3, 7-', 'bytes 0-4/10', 'bytes */10'],
    shapes: [
      ['bytes=', '1-2,'],
      ['bytes=', '9', 'x'],
      ['bytes ', '9', '-x'],
    ],
    run(text) {
      for (const { start, end } of http.resolveRanges(http.parseRange(text) ?? [], 10)) {
        assert.ok(start >= 0 && start <= end && end < 10);
      }
      const stated = http.parseContentRange(text);
      if (stated) assert.deepEqual(http.parseContentRange(http.formatContentRange(stated)), stated);
    },
  },
  {
    name: 'paths',
    samples: ['http://h:80/a%20b/%C3%A9/%E9?q#f'],
    shapes: [
      ['', '%41', '%ff'],
      ['', '%ff/'],
      ['', 'a', ':'],
    ],
    run: (text) => http.decodePath(http.splitUrl(text).path),
  },
  {
    name: 'queries',
    samples: ['a=1&b[]=%C3%A9+x&c&a=%E9'],
    shapes: [
      ['', 'a§=1&'],
      ['', 'a&'],
    ],
    run: (text) => new http.Query(text).merge(text).toString(),
    isRefusal: http.isHttpSyntaxError,
  },
  {
    name: 'URI templates',
    samples: ['/a{/list*}{+text:3}{?keys*,text}{#a.b}%20{;none}'],
    shapes: [
      ['', '{text}'],
      ['', '{'],
      ['{', 'text,', '!}'],
      ['{', 'a.', '.}'],
    ],
    run(text) {
      const url = http.expandUriTemplate(text, { text: 'é/ %', list: ['a', 'b'], keys: { a: '1' } });
      assert.doesNotMatch(url, /[^\x21-\x7e]|[{}]/);
    },
    isRefusal: http.isHttpSyntaxError,
  },
];
