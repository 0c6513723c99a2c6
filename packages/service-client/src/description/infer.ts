import type { BodyInit } from '@sabrewing/http-messages';
import type { GivenFields } from '../values.js';
import type { DateFormat } from './types.js';

type Direction = 'in' | 'out';
type Merge<Base, Over> = { [Key in keyof Base as Exclude<Key, keyof Over>]: Base[Key] } & Over;
type Flat<T> = { [Key in keyof T]: T[Key] } & {};
type Part<T, Key extends string> = T extends Record<Key, infer Value> ? Value : Record<never, never>;
type Members<T> = T extends readonly (infer Member)[] ? Member : T;

type Resolved<S, Models> = S extends { $ref: infer Name extends keyof Models }
  ? Merge<Omit<S, '$ref'>, Resolved<Models[Name], Models>>
  : S extends { extends: infer Name extends keyof Models }
    ? Merge<Resolved<Models[Name], Models>, Omit<S, 'extends'>>
    : S;

/** An argument with a default may be left out. A result with one always has it. */
type Presence<S, Way> = [Way, S] extends ['in', { static: true }]
  ? 'never'
  : S extends { default: unknown }
    ? Way extends 'in'
      ? 'optional'
      : 'required'
    : S extends { required: true } | { location: 'statusCode' | 'reasonPhrase' }
      ? 'required'
      : 'optional';

type KeysThatAre<Kind, Props, Models, Way> = {
  [Key in keyof Props]: Presence<Resolved<Props[Key], Models>, Way> extends Kind ? Key : never;
}[keyof Props];

type Fields<Props, Models, Way extends Direction> = {
  [Key in KeysThatAre<'required', Props, Models, Way>]: Value<Props[Key], Models, Way>;
} & {
  [Key in KeysThatAre<'optional', Props, Models, Way>]?: Value<Props[Key], Models, Way> | undefined;
};

type AnyFields<Way> = Way extends 'in' ? Record<string, GivenFields[string]> : Record<string, unknown>;

type ObjectOf<S, Models, Way extends Direction> = S extends { properties: infer Props }
  ? Flat<Fields<Props, Models, Way> & (S extends { additionalProperties: true | object } ? AnyFields<Way> : unknown)>
  : S extends { additionalProperties: infer Extra extends object }
    ? { [key: string]: Value<Extra, Models, Way> }
    : AnyFields<Way>;

interface ByType<S, Models, Way extends Direction> {
  string: string;
  integer: number;
  number: number;
  numeric: number | string;
  boolean: boolean;
  null: null;
  any: unknown;
  binary: Way extends 'in' ? NonNullable<BodyInit> : ReturnType<Uint8Array['slice']>;
  array: Way extends 'in' ? readonly Value<Part<S, 'items'>, Models, Way>[] : Value<Part<S, 'items'>, Models, Way>[];
  object: ObjectOf<S, Models, Way>;
}

type TypeNameOf<S> = S extends { type: infer Name }
  ? Members<Name>
  : S extends { properties: object }
    ? 'object'
    : S extends { items: object }
      ? 'array'
      : S extends { location: 'statusCode' }
        ? 'integer'
        : S extends { location: 'reasonPhrase' }
          ? 'string'
          : 'any';

type Shape<S, Models, Way extends Direction> = [Way, S] extends ['out', { filters: unknown }]
  ? unknown
  : [Way, S] extends ['in', { format: DateFormat }]
    ? Date | string | number
    : S extends { enum: readonly (infer Choice)[] }
      ? Choice
      : ByType<S, Models, Way>[TypeNameOf<S> & keyof ByType<S, Models, Way>];

type Value<S, Models, Way extends Direction> = Shape<Resolved<S, Models>, Models, Way>;

/** The child's keys win. Among parents the first one's keys win, but the last one's parameters, as in Guzzle. */
type Inherited<Names, Operations> = Names extends readonly [infer First extends keyof Operations, ...infer Rest]
  ? Merge<
      Merge<Inherited<Rest, Operations>, Extended<Operations[First], Operations>>,
      {
        parameters: Merge<
          Part<Extended<Operations[First], Operations>, 'parameters'>,
          Part<Inherited<Rest, Operations>, 'parameters'>
        >;
      }
    >
  : Record<never, never>;

type Inheriting<Own, Base> = Merge<
  Merge<Base, Own>,
  { parameters: Merge<Part<Base, 'parameters'>, Part<Own, 'parameters'>> }
>;

type Extended<Operation, Operations> = Operation extends { extends: infer Names }
  ? Inheriting<Operation, Inherited<Names extends string ? [Names] : Names, Operations>>
  : Operation;

export type OperationNames<D> = keyof Part<D, 'operations'>;
type OperationOf<D, Name extends OperationNames<D>> = Extended<Part<D, 'operations'>[Name], Part<D, 'operations'>>;

/** The arguments of an operation. Those in `Given` come from the client's defaults, and may be left out. */
export type ArgumentsOf<D, Name extends OperationNames<D>, Given = never> =
  Fields<Part<OperationOf<D, Name>, 'parameters'>, Part<D, 'models'>, 'in'> extends infer All
    ? Flat<
        Omit<All, Given & keyof All> &
          Partial<Pick<All, Given & keyof All>> &
          (OperationOf<D, Name> extends { additionalParameters: object } ? AnyFields<'in'> : unknown)
      >
    : never;

/** The result of an operation. */
export type ResultOf<D, Name extends OperationNames<D>> =
  OperationOf<D, Name> extends { responseModel: infer Model }
    ? Value<Model extends string ? { $ref: Model } : Model, Part<D, 'models'>, 'out'>
    : unknown;

type At<T, Path> = Path extends `${infer Key}.${infer Rest}`
  ? At<At<T, Key>, Rest>
  : Path extends keyof T
    ? NonNullable<T[Path]>
    : unknown;

type Element<List> = List extends readonly (infer Item)[] ? Item : unknown;

export type ItemOf<D, Name extends OperationNames<D>> = Element<
  OperationOf<D, Name> extends { pagination: { items: infer Path } } ? At<ResultOf<D, Name>, Path> : ResultOf<D, Name>
>;

export type ErrorNameOf<D, Name extends OperationNames<D>> =
  OperationOf<D, Name> extends { errorResponses: readonly { name: infer ErrorName }[] } ? ErrorName : never;
