import { expect, test } from 'vitest';
import { share } from '../harness.test-support.js';

test.each([
  ['(TOKEN)', 204],
  ['(TOKEN [ETAG])', 204],
  ['(TOKEN [ ETAG\t])', 204],
  ['(TOKEN ["x"])', 412],
  ['(TOKEN [W/ETAG])', 412],
  ['(<urn:other>) (TOKEN)', 204],
  ['(not<urn:other>TOKEN)', 204],
  ['(Not TOKEN)', 412],
  ['(TOKEN ["x"]) (Not <DAV:no-lock>)', 204],
  ['([ETAG])', 423],
  ['(Not ["a]b)"] TOKEN)', 204],
  ['</f> (TOKEN)', 204],
  ['<http://localhost/f> (["x"]) (TOKEN)', 204],
  ['</g> (TOKEN)', 412],
  ['</g> (TOKEN) </f> ([ETAG])', 204],
  ['</missing> (Not ["x"]) </g> (TOKEN)', 204],
  ['<http://elsewhere.example/f> (TOKEN)', 412],
  ...[
    '',
    'TOKEN',
    '()',
    '(TOKEN',
    '(Not)',
    '(Not Not TOKEN)',
    '((TOKEN))',
    '</f>',
    '</f> </g> (TOKEN)',
    '(TOKEN) x',
    '[ETAG]',
    '(TOKEN) </f>',
    '(TOKEN [ x',
  ].map((text) => [text, 400]),
])('If: %s gives %i', async (template, expected) => {
  const { make, lock, properties, status } = share();
  await make('/f', '/g');
  const header = template.replaceAll('TOKEN', await lock('/f')).replaceAll('ETAG', (await properties('/f')).getetag);
  expect(await status('PUT', '/f', { If: header }, 'new')).toBe(expected);
});
