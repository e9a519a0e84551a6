import { throwSchemaError } from '../issues/schema-errors';
import type { Verdict } from '../rules/user-rules';
import { declare } from '../schema/declarations';
import type { CheckOptions, SchemaOptions } from '../schema/options';
import type { Class } from '../values/objects';
import type { EnforceDecorator } from './decorator-types';
import { decoratedClass } from './replaced-classes';
import { siteOf } from './site';

/**
 * On a field: the input must give a value. On a class: the same for every field declared in it that is not
 * `optional` or `readOnly` and has no `default`.
 */
export function Enforce(): EnforceDecorator;
/** On a class: the input must give a value for these fields, own or inherited. */
export function Enforce<Name extends string>(
  ...fields: [Name, ...Name[]]
): <Instance>(
  target: { readonly prototype: Instance } & HasFields<Instance, Name>,
  context?: ClassDecoratorContext,
) => void;
export function Enforce(...fields: string[]): unknown {
  return (...parameters: unknown[]): void => {
    const { declarations, member } = siteOf('Enforce', parameters);
    if (member !== undefined && fields.length > 0)
      throwSchemaError(`@Enforce on ${member}: field names are for a class. Write @Enforce().`);
    if (member === undefined && fields.length === 0) {
      const isLegacy = parameters[1] === undefined;
      (isLegacy ? declare(decoratedClass(parameters[0] as Class)) : declarations).enforcesAll = true;
    }
    declarations.enforced.push(...(member === undefined ? fields : [member]));
  };
}

/** Shown by the compiler for a name that the class does not have. */
export interface NoSuchField<Name> {
  readonly '~noSuchField': Name;
}

type HasFields<Instance, Name> = [Name] extends [keyof Instance]
  ? unknown
  : NoSuchField<Exclude<Name, keyof Instance>>;
type CheckMethod = (context: never) => Verdict | PromiseLike<Verdict>;

/** What `Check()` returns. */
export interface CheckDecorator {
  <Method extends CheckMethod>(
    target: object,
    name: string,
    descriptor: TypedPropertyDescriptor<Method>,
  ): void;
  (method: CheckMethod, context: ClassMethodDecoratorContext): void;
}

/**
 * Makes a method a rule over the whole instance. It runs once all fields are valid, is given the call's
 * `context`, and answers as `validate` does.
 * @example \@Check({ path: 'end' }) endsAfterStart() { return this.end > this.start || 'must be after the start'; }
 */
export function Check(options: CheckOptions = {}): CheckDecorator {
  return (...parameters: unknown[]): void => {
    const { declarations, member, isMethod, read } = siteOf('Check', parameters);
    if (member === undefined || !isMethod)
      throwSchemaError(`@Check is on ${member ?? 'a class'}. Put it on a method.`);
    const invoke = (instance: object, context: unknown): unknown =>
      (read(instance) as (context: unknown) => unknown).call(instance, context);
    declarations.checks.push({ name: member, options, invoke });
  };
}

/**
 * Sets options for a whole class. A class does not need it.
 * @example \@Schema({ naming: 'snake_case', unknownKeys: 'error' })
 */
export function Schema(
  options: SchemaOptions = {},
): (target: object, context?: ClassDecoratorContext) => void {
  return (...parameters: unknown[]): void => {
    const { declarations, member } = siteOf('Schema', parameters);
    if (member !== undefined) throwSchemaError(`@Schema is on ${member}. Put it on the class.`);
    declarations.options = { ...declarations.options, ...options };
  };
}
