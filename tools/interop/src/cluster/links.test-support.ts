import { DavError, history, links } from '@sabrewing/dav-server';
import { expect, test } from 'vitest';
import { newShare, openNode } from './services.test-support.js';

const JSON_TYPE = { 'Content-Type': 'application/json' };

export function shareLinks() {
  test('a link from one node works on the other, and stands or falls with the change that it follows', async () => {
    const refusing = {
      name: 'refusing',
      async aroundChange({ target }, _context, _stores, apply) {
        await apply();
        if (target.path === 'refused') throw new DavError(409, 'Rolled back');
      },
    };
    const share = newShare();
    const [one, two] = [openNode(share, {}, [links(), history(), refusing]), openNode(share, {}, [links(), history()])];
    await one.status('MKCOL', '/a');
    await one.status('PUT', '/a/f', 'shared');
    const make = async (path, wishes) =>
      (await one.send('POST', `${path}?link`, JSON.stringify(wishes), JSON_TYPE)).json();
    const [file, inbox] = [await make('/a/f', {}), await make('/a', { upload: true })];

    expect([await one.transfer('MOVE', '/a', '/refused'), await two.text(file.url)]).toEqual([409, 'shared']);
    expect([await two.transfer('MOVE', '/a', '/b'), await one.text(file.url)]).toEqual([201, 'shared']);
    expect([await two.status('PUT', `${inbox.url}f`, 'sent'), await one.text('/b/f%20(2)')]).toEqual([201, 'sent']);
    await two.status('DELETE', '/b/f');
    await two.status('PUT', '/b/f', 'another');
    await two.status('POST', '/?revoke', JSON.stringify({ id: inbox.id }), JSON_TYPE);
    expect([await one.status('GET', file.url), await one.status('PUT', `${inbox.url}g`, '')]).toEqual([404, 404]);
    expect([await one.backend.records.range('links', { limit: 9 }), one.errors, two.errors]).toEqual([[], [], []]);
  });
}
