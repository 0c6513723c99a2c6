import type { ServiceError } from '../errors.js';
import type { ServiceMethod } from '../method.js';

/** What `sabrewing types` declares of a document. */
export interface ApiTypes {
  operations: Record<string, { args: unknown; result: unknown; item: unknown; errors: unknown }>;
  schemes: string;
}

/** Arguments, with those optional that the client's `defaults` give. */
type Defaulted<Args, Given> = [Given & keyof Args] extends [never]
  ? Args
  : Omit<Args, Given & keyof Args> & Partial<Pick<Args, Given & keyof Args>>;

interface KnownErrors<Errors> {
  /** Whether an error is this operation's answer of that status, such as `'404'`, `'5XX'` or `'default'`. */
  isError<Name extends keyof Errors>(
    error: unknown,
    name: Name,
  ): error is ServiceError & { readonly errorName: Name; readonly body: Errors[Name] };
}

/** A client with one method for each operation of `Api`. `Given` are the names in its `defaults`. */
export type OpenApiClient<Api extends ApiTypes, Given = never> = {
  readonly [Name in keyof Api['operations']]: KnownErrors<Api['operations'][Name]['errors']> &
    ServiceMethod<
      Defaulted<Api['operations'][Name]['args'], Given>,
      Api['operations'][Name]['result'],
      Api['operations'][Name]['item'],
      never
    >;
};
