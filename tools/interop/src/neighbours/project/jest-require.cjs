const { EXPECTED, tour } = require('./tour.cjs');

test('the client works when it is required', async () => {
  expect(await tour(require('@sabrewing/client'))).toEqual(EXPECTED);
});
