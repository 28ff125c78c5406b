import type { GraphQLSchema } from 'graphql';
import { readShape, type Shape, type ValuesOf } from './arguments.js';

export interface FieldContext {
  /** `Type.field`. */
  readonly coordinate: string;
  readonly schema: GraphQLSchema;
}

export interface ResolverWithArguments<Source> {
  readonly shape: Shape;
  readonly resolve: (source: Source, args: object, context: FieldContext) => unknown;
}

/** `undefined` becomes null. A member of a union or an interface needs a `__typename`. */
export type Resolver<Source> = ((source: Source) => unknown) | ResolverWithArguments<Source>;

/** The fields of one type. One that is left out answers with an error that names it. */
export type Resolvers<Source> = Readonly<Record<string, Resolver<Source>>>;

/** Resolvers by the name of their type. */
export type ResolverTable = Readonly<Record<string, Resolvers<never>>>;

/** The only way to an argument is to declare it here, so none can be ignored without notice. */
export function takes<Source, Fields extends Shape>(
  shape: Fields,
  resolve: (source: Source, args: ValuesOf<Fields>, context: FieldContext) => unknown,
): ResolverWithArguments<Source> {
  return {
    shape,
    resolve: (source, args, context) => resolve(source, readShape(shape, args, context.coordinate), context),
  };
}

/** Fields that are the source's properties of the same names. */
export function properties(...names: readonly string[]): Resolvers<object> {
  return Object.fromEntries(names.map((name) => [name, (source: object) => Reflect.get(source, name)]));
}

/** The `_` of a type that has no fields, which Sui answers with null. */
export const NO_FIELDS: Resolvers<object> = { _: () => undefined };

export function callResolver(
  resolver: Resolver<never>,
  source: unknown,
  args: object,
  context: FieldContext,
): unknown {
  if (typeof resolver !== 'function') return resolver.resolve(source as never, args, context);
  readShape({}, args, context.coordinate);
  return resolver(source as never);
}
