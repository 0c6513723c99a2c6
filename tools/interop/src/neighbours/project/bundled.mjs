import * as client from '@sabrewing/client';
import { EXPECTED, tour } from './tour.cjs';

tour(client).then((results) => console.log(JSON.stringify({ results, expected: EXPECTED })));
