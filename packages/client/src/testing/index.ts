export { createHistory, type History, type HistoryEntry, type HistoryOptions } from './history.js';
export { createMock, type Mock, type MockReply } from './mock.js';
export { startTestServer, type TestReply, type TestServer, type TestServerOptions } from './test-server.js';
