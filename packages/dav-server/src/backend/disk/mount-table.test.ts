import { expect, test } from 'vitest';
import { MountTable } from './mount-table.js';

const table = new MountTable(
  [
    '20 30 0:5 / /proc rw - proc proc rw',
    '30 1 8:1 / / rw - ext4 /dev/sda1 rw',
    '31 30 8:17 / /srv/old/covered rw - ext4 /dev/sdb1 rw',
    '32 30 0:40 / /srv/old rw - tmpfs none rw',
    '33 30 8:1 /data/my\\040music /srv/ada/my\\040music rw shared:1 - ext4 /dev/sda1 rw',
    '34 30 0:41 / /srv/usb rw - autofs systemd-1 rw',
    '35 34 8:33 / /srv/usb rw - exfat /dev/sdc1 rw',
    '36 30 0:42 / /srv/net rw - autofs systemd-1 rw',
    '',
  ].join('\n'),
);

test('only the mounts that can be seen are within a folder', () => {
  expect(table.within('/srv').map(({ point, onDemand }) => [point, onDemand])).toEqual([
    ['/srv/old', false],
    ['/srv/ada/my music', false],
    ['/srv/usb', false],
    ['/srv/net', true],
  ]);
  expect([table.within('/srv/old/covered'), table.within('/srv/ad')]).toEqual([[], []]);
});

test('a folder has one address through every mount', () => {
  const locations = ['/srv/ada/my music/a', '/data/my music/a', '/srv/usb', '/srv/old/covered', '/'];
  expect(locations.map((location) => table.addressOf(location))).toEqual([
    '8:1/data/my music/a/',
    '8:1/data/my music/a/',
    '8:33/',
    '0:40/covered/',
    '8:1/',
  ]);
  expect(new MountTable('').addressOf('/srv')).toBeUndefined();
});
