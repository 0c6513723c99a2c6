import { defineService } from './index.js';

export const shop = defineService({
  baseUrl: 'https://shop.test/v1',
  models: {
    User: {
      properties: {
        id: { type: 'integer', required: true },
        name: { type: 'string', required: true, sentAs: 'full_name' },
        role: { enum: ['admin', 'guest'], default: 'guest' },
        boss: { $ref: 'User' },
      },
    },
    Created: {
      properties: {
        status: { location: 'statusCode' },
        url: { type: 'string', location: 'header', sentAs: 'Location' },
      },
    },
  },
  operations: {
    signed: {
      parameters: { key: { type: 'string', location: 'header', sentAs: 'X-Key', required: true } },
      errorResponses: [
        { code: 404, name: 'Missing' },
        { code: 404, phrase: 'Deleted', name: 'Deleted' },
      ],
    },
    getUser: {
      extends: 'signed',
      uri: 'users/{id}',
      parameters: { id: { type: 'integer', required: true }, fields: { items: { type: 'string' }, location: 'query' } },
      responseModel: 'User',
    },
    createUser: {
      httpMethod: 'POST',
      uri: 'users',
      parameters: {
        name: { type: 'string', location: 'json', sentAs: 'full_name', required: true, minLength: 2 },
        born: { location: 'json', format: 'date' },
        age: { type: ['integer', 'null'], location: 'json', minimum: 0 },
        source: { location: 'json', static: true, default: 'api' },
        homes: {
          location: 'json',
          maxItems: 2,
          items: {
            additionalProperties: false,
            properties: {
              zip: { type: 'string', required: true, pattern: /^\d+$/g, sentAs: 'zip_code' },
              kind: { enum: ['flat', 'house'], required: true, default: 'flat' },
            },
          },
        },
      },
      responseModel: 'Created',
    },
    listUsers: {
      uri: 'users',
      parameters: { after: { type: 'string', location: 'query' } },
      responseModel: { properties: { users: { items: { $ref: 'User' }, required: true }, next: { type: 'string' } } },
      pagination: { items: 'users', cursor: { after: 'next' } },
    },
    search: { extends: ['signed', 'listUsers'], additionalParameters: { location: 'query' } },
    ping: { uri: 'ping' },
  },
});
