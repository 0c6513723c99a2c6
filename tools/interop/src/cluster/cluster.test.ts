import { afterAll, beforeAll, describe } from 'vitest';
import { changes } from './changes.test-support.js';
import { collector } from './collector.test-support.js';
import { command } from './command.test-support.js';
import { contents } from './contents.test-support.js';
import { crashes } from './crashes.test-support.js';
import { keys } from './keys.test-support.js';
import { logins } from './logins.test-support.js';
import { nodes } from './nodes.test-support.js';
import { outages } from './outages.test-support.js';
import { reservations } from './reservations.test-support.js';
import { startServices, stopServices } from './services.test-support.js';
import { setUp } from './set-up.test-support.js';
import { state } from './state.test-support.js';
import { stored } from './stored.test-support.js';
import { transactions } from './transactions.test-support.js';
import { upkeep } from './upkeep.test-support.js';
import { urls } from './urls.test-support.js';

// One file, so that PostgreSQL and Ceph start once. Each test has a schema and a folder in the bucket of its own.
beforeAll(startServices, 240_000);
afterAll(stopServices);

describe('set-up', setUp);
describe('connection URLs', urls);
describe('S3 keys', keys);
describe('state', state);
describe('stored data', stored);
describe('contents', contents);
describe('transactions', transactions);
describe('reservations', reservations);
describe('sync and history', changes);
describe('failed logins', logins);
describe('collector', collector);
describe('upkeep', upkeep);
describe('outages', outages);
describe('serve --config', command);
describe('two nodes', nodes);
describe('crashes', crashes);
