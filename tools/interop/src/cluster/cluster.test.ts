import { afterAll, beforeAll, describe } from 'vitest';
import { collector } from './collector.test-support.js';
import { command } from './command.test-support.js';
import { contents } from './contents.test-support.js';
import { crashes } from './crashes.test-support.js';
import { nodes } from './nodes.test-support.js';
import { outages } from './outages.test-support.js';
import { startServices, stopServices } from './services.test-support.js';
import { setUp } from './set-up.test-support.js';
import { state } from './state.test-support.js';
import { stored } from './stored.test-support.js';
import { transactions } from './transactions.test-support.js';

// One file, so that PostgreSQL and Ceph start once. Each test has a schema and a folder in the bucket of its own.
beforeAll(startServices, 240_000);
afterAll(stopServices);

describe('set-up', setUp);
describe('state', state);
describe('stored data', stored);
describe('contents', contents);
describe('transactions', transactions);
describe('collector', collector);
describe('outages', outages);
describe('serve --config', command);
describe('two nodes', nodes);
describe('crashes', crashes);
