import { formatElement } from '@sabrewing/xml-service';
import { describe, expect, test } from 'vitest';
import { backends, elementsOf, propertiesOf, setting, share } from '../harness.test-support.js';

describe.each(backends)('on %s', (_, open) => {
  async function sample(options) {
    const dav = share({ backend: open(), ...options });
    await dav.make('/f');
    return {
      ...dav,
      update: async (body, headers) => (await propertiesOf(await dav.send('PROPPATCH', '/f', headers, body)))['/f'],
    };
  }

  test('a value comes back with its namespaces, language, mixed content and white space', async () => {
    const { update, send } = await sample();
    const content = ' a\n\t<y:b y:k="1&#10;" type="q:name">🐦&amp;&#13;</y:b> <c xmlns=""/> ';
    await update(
      `<propertyupdate xmlns="DAV:" xmlns:x="x" xmlns:y="y" xmlns:q="q" xml:lang="de"><set><prop><x:p>${content}</x:p></prop></set></propertyupdate>`,
    );
    const element = (await elementsOf(await send('PROPFIND', '/f')))['/f']['{x}p'];
    expect(element).toMatchObject({
      attributes: new Map([['{http://www.w3.org/XML/1998/namespace}lang', 'de']]),
      children: [
        ' a\n\t',
        {
          name: '{y}b',
          attributes: new Map([
            ['{y}k', '1\n'],
            ['type', 'q:name'],
          ]),
          children: ['🐦&\r'],
        },
        ' ',
        { name: '{}c' },
        ' ',
      ],
    });
    expect(formatElement(element)).toContain('xmlns:q="q"');
  });

  test.each([
    ['UTF-16', Buffer.from(`\ufeff${setting('<p>é</p>')}`, 'utf16le'), {}],
    [
      'a declared encoding',
      Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${setting('<p>é</p>')}`, 'latin1'),
      {},
    ],
    ['a charset', Buffer.from(setting('<p>é</p>'), 'latin1'), { 'Content-Type': 'text/xml; charset=windows-1252' }],
  ])('a body in %s', async (_, body, headers) => {
    const { update, properties } = await sample();
    await update(body, headers);
    expect(await properties('/f', '<p/>')).toEqual({ '{}p': 'é' });
  });

  test('changes apply in order', async () => {
    const { update, properties } = await sample();
    const step = (kind, xml) => `<d:${kind}><d:prop>${xml}</d:prop></d:${kind}>`;
    const steps = step('set', '<a>1</a><b>1</b>') + step('remove', '<a/><b/><never/>') + step('set', '<b>2</b>');
    expect(await update(`<d:propertyupdate xmlns:d="DAV:">${steps}</d:propertyupdate>`)).toEqual({
      '{}a': '',
      '{}b': '',
      '{}never': '',
    });
    expect(await properties('/f', '<a/><b/>')).toEqual({ '{}a': 404, '{}b': '2' });
  });

  test.each([
    ['<d:getetag>x</d:getetag>', { getetag: 403, '{}a': 424, getlastmodified: 424 }],
    ['<d:quota-used-bytes>0</d:quota-used-bytes>', { 'quota-used-bytes': 403, '{}a': 424, getlastmodified: 424 }],
    ['<d:getlastmodified>soon</d:getlastmodified>', { '{}a': 424, getlastmodified: 409 }],
    [`<b>${'x'.repeat(1000)}</b>`, { '{}a': 507, '{}b': 507, getlastmodified: 507 }],
  ])('refusal %# changes nothing', async (bad, expected) => {
    const { update, properties } = await sample({ limits: { maxPropertyBytes: 1000 } });
    const before = await properties('/f');
    expect(
      await update(setting(`<a>1</a><d:getlastmodified>Sat, 01 Jan 2000 00:00:00 GMT</d:getlastmodified>${bad}`)),
    ).toEqual(expected);
    expect(await properties('/f')).toEqual(before);
  });

  test('a minimal answer, and no body', async () => {
    const { status } = await sample();
    expect([
      await status('PROPPATCH', '/f', { Prefer: 'return=minimal' }, setting('<a/>')),
      await status('PROPPATCH', '/f'),
    ]).toEqual([204, 400]);
  });
});
