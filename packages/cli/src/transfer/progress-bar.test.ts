import { expect, test } from 'vitest';
import { progressLine } from './progress-bar.js';

const tally = { files: 10, filesDone: 3, bytes: 2 ** 30, bytesDone: 2 ** 29, bytesMoved: 0 };

test('shows the share, the speed and the time left', () => {
  expect(progressLine(tally, 2 ** 23, 80)).toBe(
    '[########--------]  50%  512 MiB/1.0 GiB  8.0 MiB/s  1:04 left  3/10 files',
  );
  expect(progressLine({ ...tally, bytes: 0, bytesDone: 0 }, 0, 60)).toBe(' 30%  0 B/0 B  0 B/s  3/10 files');
});

test('never fills a line', () => {
  for (let columns = 1; columns < 120; columns++) expect(progressLine(tally, 1, columns).length).toBeLessThan(columns);
});
