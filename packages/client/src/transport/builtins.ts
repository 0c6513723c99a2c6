// Importing these runs every one of their lazy getters, which from Node 22 on loads all of Node's own fetch.
export const http: typeof import('node:http') = process.getBuiltinModule('node:http');
export const nodeTls: typeof import('node:tls') = process.getBuiltinModule('node:tls');

/** Taken before a test can fake them, for a wait that is part of the protocol and no business of that test. */
export const realTimers: Pick<typeof import('node:timers'), 'setTimeout' | 'clearTimeout'> = {
  setTimeout: process.getBuiltinModule('node:timers').setTimeout,
  clearTimeout: process.getBuiltinModule('node:timers').clearTimeout,
};
