import {
  type ArrayOptions,
  type SchemaOptions,
  type TArray,
  type TSchema,
  type TString,
  type TUnsafe,
  Type,
} from '@sinclair/typebox';

export const Text = (options: SchemaOptions = {}): TString =>
  Type.String({ pattern: '\\S', maxLength: 20_000, ...options });

export const OneOf = <const T extends string>(values: readonly T[], options: SchemaOptions = {}): TUnsafe<T> =>
  Type.Unsafe<T>({ type: 'string', enum: values, ...options });

/** A list that a file may leave out. */
export const List = <T extends TSchema>(item: T, options: ArrayOptions = {}): TArray<T> =>
  Type.Array(item, { default: [], ...options });

export const OrNull = <T extends TSchema>(schema: T): TUnsafe<T['static'] | null> =>
  Type.Unsafe<T['static'] | null>({ ...schema, type: [schema.type, 'null'], default: null });
