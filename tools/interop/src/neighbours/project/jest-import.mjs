import * as client from '@sabrewing/client';
import { EXPECTED, tour } from './tour.cjs';

test('the client works when it is imported', async () => {
  expect(await tour(client)).toEqual(EXPECTED);
});
