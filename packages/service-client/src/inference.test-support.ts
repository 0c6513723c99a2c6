// inference.test.ts compiles this file. Nothing runs it.
import { expectTypeOf } from 'vitest';
import { type ArgumentsOf, type BatchResult, defineService, loadService, type ResultOf, runBatch } from './index.js';
import { shop } from './shop.test-support.js';

type Shop = typeof shop.description;
type User = ResultOf<Shop, 'getUser'>;

expectTypeOf<ArgumentsOf<Shop, 'getUser'>>().toEqualTypeOf<{ key: string; id: number; fields?: readonly string[] }>();
expectTypeOf<Omit<User, 'boss'>>().toEqualTypeOf<{ id: number; name: string; role: 'admin' | 'guest' }>();
expectTypeOf<NonNullable<NonNullable<User['boss']>['boss']>['id']>().toEqualTypeOf<number>();
expectTypeOf<ArgumentsOf<Shop, 'createUser'>>().toEqualTypeOf<{
  name: string;
  born?: Date | string | number;
  age?: number | null;
  homes?: readonly { zip: string; kind?: 'flat' | 'house' }[];
}>();

const api = shop.createClient();
expectTypeOf(await api.createUser({ name: 'Ada' })).toEqualTypeOf<{ status: number; url?: string }>();
expectTypeOf(await api.ping()).toBeUnknown();
expectTypeOf((await api.search({ key: 'k', after: 'a', anything: 1 })).users[0]?.name).toEqualTypeOf<
  string | undefined
>();
for await (const user of api.listUsers.items()) expectTypeOf(user.id).toEqualTypeOf<number>();
for await (const page of api.listUsers.pages()) expectTypeOf(page.next).toEqualTypeOf<string | undefined>();
await shop.createClient({ defaults: { key: 'k' } }).getUser({ id: 1 });

const [user, pong] = await runBatch([api.getUser.command({ id: 1, key: 'k' }), api.ping.command()]);
expectTypeOf(user.ok && user.result.id).toEqualTypeOf<number | false>();
expectTypeOf(pong).toEqualTypeOf<BatchResult>();
api.getUser.isError(null, 'Deleted');
await (await loadService('a.json')).createClient().anything?.({ any: 1 });

// @ts-expect-error: key is required.
api.getUser({ id: 1 });
// @ts-expect-error: so there must be arguments.
api.getUser();
// @ts-expect-error: id is a number.
api.getUser({ id: '1', key: 'k' });
// @ts-expect-error: source is static.
api.createUser({ name: 'Ada', source: 'x' });
// @ts-expect-error: not in the enum.
api.createUser({ name: 'Ada', homes: [{ zip: '1', kind: 'tent' }] });
// @ts-expect-error: it has no parameters.
api.ping({ loud: true });
// @ts-expect-error: no such operation.
api.deleteUser();
// @ts-expect-error: no such error.
api.getUser.isError(null, 'Other');
// @ts-expect-error: no such location.
defineService({ operations: { a: { parameters: { b: { location: 'cookie' } } } } });

const cookies = defineService(
  { operations: { a: { parameters: { b: { location: 'cookie', type: 'string' } } } } },
  { locations: { cookie: { request: (args) => ({ header: { Cookie: args.map(({ value }) => `b=${value}`) } }) } } },
);
expectTypeOf<ArgumentsOf<typeof cookies.description, 'a'>>().toEqualTypeOf<{ b?: string }>();
// @ts-expect-error: not among the locations.
defineService({ operations: { a: { parameters: { b: { location: 'cokie' } } } } }, { locations: { cookie: {} } });
