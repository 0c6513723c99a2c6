import { HttpResponse } from '@sabrewing/http-messages';
import { describe, expect, test } from 'vitest';
import { all, failure, problemsOf } from '../calls.test-support.js';
import { json, oneCall, ref } from './documents.test-support.js';

const [text, integer] = [{ type: 'string' }, { type: 'integer' }];
const schemas = {
  Tree: {
    type: 'object',
    required: ['n'],
    properties: { n: integer, kids: { items: ref('Tree') } },
    additionalProperties: false,
  },
  Pet: {
    oneOf: [ref('Cat'), ref('Dog')],
    required: ['name'],
    discriminator: { propertyName: 'kind', mapping: { dog: 'Dog' } },
  },
  Cat: { allOf: [ref('Pet'), { properties: { lives: integer } }] },
  Dog: { allOf: [ref('Pet'), { properties: { bark: text } }] },
  Id: { ...integer, readOnly: true },
  User: { required: ['id', 'secret'], properties: { id: ref('Id'), secret: { ...text, writeOnly: true } } },
  Needy: { required: ['id'] },
  Anchored: { $id: 'https://schemas.test/a', $defs: { n: { $anchor: 'n', ...integer } }, items: { $ref: '#n' } },
};
const taking = (schema, openapi = '3.1.0', options = {}) =>
  oneCall({ requestBody: json(schema) }, { openapi, components: { schemas } }, options);

describe('arguments', () => {
  test.each([
    [
      ref('Tree'),
      { n: 1, kids: [{ n: 2 }] },
      { kids: [{ n: 'x', 'a b': 1 }] },
      ['body.n is required', 'body.kids[0]["a b"] is not a known property', 'body.kids[0].n must be an integer'],
    ],
    [ref('Pet'), { kind: 'Cat', name: 'a' }, { kind: 'dog', name: 'a', bark: 1 }, ['body.bark must be a string']],
    [{ oneOf: [integer, { minimum: 0 }, text] }, 0.5, 1, ['body must fit only one of its alternatives']],
    [
      { anyOf: [integer, { oneOf: [text, { type: 'null' }] }] },
      null,
      true,
      ['body must be an integer or a string or null'],
    ],
    [{ anyOf: [text, ref('Tree')] }, 'a', { n: 'x' }, ['body.n must be an integer']],
    [
      { oneOf: [ref('Needy'), ref('Tree')] },
      { id: 1 },
      { n: 'x', kids: [{}] },
      ['body must fit one of its alternatives', 'body.n must be an integer', 'body.kids[0].n is required'],
    ],
    [{ allOf: [ref('Tree')], nullable: true }, null, {}, ['body.n is required']],
    [{ ...text, enum: [1, 'b'], nullable: true }, '1', 'c', ['body must be one of "1", "b", null']],
    [{ minimum: 1, exclusiveMinimum: true, multipleOf: 0.01 }, 1.15, 1, ['body must be > 1']],
    [{ pattern: '^[\\w-.]+$' }, 'a-b', ' ', ['body must match pattern "^[\\w-.]+$"']],
    [{ format: 'date-time' }, new Date(), 'soon', ['body must match format "date-time"']],
    [{ required: ['constructor'] }, { constructor: 1 }, {}, ['body.constructor is required']],
    [{ prefixItems: [text], items: integer }, ['a', 1], [1], ['body[0] must be a string']],
    [
      { allOf: [{ properties: { a: text } }], unevaluatedProperties: false },
      { a: '' },
      { b: 1 },
      ['body.b is not a known property'],
    ],
    [{ $ref: 'https://schemas.test/a' }, [1], ['a'], ['body[0] must be an integer']],
    [{ ...ref('Needy'), maxProperties: 1 }, { id: 1 }, { id: 1, b: 1 }, ['body must not have more than 1 properties']],
  ])('%j', async (schema, good, body, expected) => {
    const { api, sent } = await taking(schema);
    expect(await problemsOf(() => api.call({ body }))).toEqual(expected);
    await api.call({ body: good });
    expect(sent.map(({ content }) => content)).toEqual([JSON.stringify(good)]);
  });

  test('before 3.1, what stands beside a $ref does not count', async () => {
    const { api, sent } = await taking({ ...ref('Needy'), maxProperties: 0 }, '3.0.3');
    await api.call({ body: { id: 1 } });
    expect(sent).toHaveLength(1);
  });

  test('readOnly properties are neither required nor sent', async () => {
    const { api, sent } = await taking({ items: { allOf: [ref('User'), ref('Needy'), { required: ['id'] }] } });
    await api.call({ body: [{ secret: 'a' }, { id: 1, secret: 'b' }] });
    expect(sent[0].content).toBe('[{"secret":"a"},{"secret":"b"}]');
    expect(await problemsOf(() => api.call({ body: [{}] }))).toEqual(['body[0].secret is required']);
  });

  test('a parsed document may hold itself', async () => {
    const tree = { type: 'object', properties: {} };
    tree.properties.next = tree;
    const { api } = await taking(tree);
    expect(await problemsOf(() => api.call({ body: { next: { next: 1 } } }))).toEqual([
      'body.next.next must be an object',
    ]);
  });

  test('checkArguments: false sends what a wrong schema would refuse', async () => {
    const { api, sent } = await taking(integer, '3.1.0', { load: { checkArguments: false } });
    await api.call({ body: 'a' });
    expect(sent[0].content).toBe('"a"');
  });
});

describe('answers', () => {
  const responses = {
    200: json(ref('User')),
    default: json({}),
    '4xx': { description: 'Not Found' },
    404: { description: 'Gone' },
  };
  const answering = (reply, strict) => oneCall({ responses }, { components: { schemas } }, { reply, load: { strict } });

  test('one that does not fit is returned, unless strictness is asked for', async () => {
    const wrong = () => HttpResponse.json({ id: 'a' });
    expect(await (await answering(wrong)).api.call()).toEqual({ id: 'a' });
    expect(await problemsOf((await answering(wrong, true)).api.call)).toEqual(['id must be an integer']);
    expect(await (await answering(() => HttpResponse.json({ id: 1 }), true)).api.call()).toEqual({ id: 1 });
    const mislabelled = () => new HttpResponse(200, { body: '{"id":1}', headers: { 'Content-Type': 'text/html' } });
    expect(await (await answering(mislabelled)).api.call()).toEqual({ id: 1 });
    expect(await problemsOf((await answering(mislabelled, true)).api.call)).toEqual([
      ' must be of the type application/json',
    ]);
    const cut = () => new HttpResponse(200, { body: '{"id', headers: { 'Content-Type': 'application/json' } });
    expect((await failure((await answering(cut)).api.call)).code).toBe('INVALID_RESULT');
  });

  test.each([
    [404, '404'],
    [409, '4XX'],
    [503, 'default'],
  ])('the status %i is the error %s', async (status, name) => {
    const { api } = await answering(() => HttpResponse.json({ why: 1 }, { status }));
    const error = await failure(api.call);
    expect([api.call.isError(error, name), error.status, error.body]).toEqual([true, status, { why: 1 }]);
  });

  test('a file stays bytes, whatever type it has', async () => {
    const content = { '*/*': { schema: { type: 'string', format: 'binary' } } };
    const { api } = await oneCall({ responses: { 200: { content } } }, {}, { reply: () => HttpResponse.json(1) });
    expect([...(await api.call())]).toEqual([0x31]);
  });

  test("items are a page's only list, and pages are counted from the document's default", async () => {
    const parameters = [{ name: 'page', in: 'query', schema: { ...integer, default: 0 } }];
    const page = json({ properties: { total: integer, found: { type: 'array' } } });
    const reply = ({ query }) => HttpResponse.json({ found: [['a'], ['b'], []][query.get('page') ?? 0] });
    const { api } = await oneCall({ parameters, responses: { 200: page } }, {}, { reply });
    expect(await all(api.call.items())).toEqual(['a']);
    expect(await all(api.call.items({}, { pagination: { items: 'found', page: 'page' } }))).toEqual(['a', 'b']);
  });
});
