// Importing these runs every one of their lazy getters, which from Node 22 on loads all of Node's own fetch.
export const http: typeof import('node:http') = process.getBuiltinModule('node:http');
export const nodeTls: typeof import('node:tls') = process.getBuiltinModule('node:tls');
