import { afterAll, beforeAll, describe } from 'vitest';
import { clientSuite } from '../../../../packages/dav-client/src/suite.test-support.js';
import { apachePeer, nginxPeer, type Peer, rclonePeer, sabrePeer } from './peers.js';

describe.each([
  ['Apache mod_dav', apachePeer, { patch: true, properties: true, times: false, quota: false }],
  ['nginx with dav-ext', nginxPeer, { patch: false, properties: false, times: true, quota: false }],
  ['rclone', rclonePeer, { patch: false, properties: false, times: false, quota: false }],
  ['sabre/dav', sabrePeer, { patch: true, properties: true, times: false, quota: true }],
])('%s', (_, start, can) => {
  let peer: Peer;
  beforeAll(async () => {
    peer = await start();
  });
  afterAll(() => peer?.stop());
  clientSuite(() => ({ baseUrl: peer.url, auth: { username: 'ada', password: 'secret' } }), can);
});
