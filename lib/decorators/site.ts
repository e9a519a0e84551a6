import { throwSchemaError } from '../issues/schema-errors';
import { type Declarations, declare } from '../schema/declarations';
import { type Class, isObject } from '../values/objects';

/** Where a decorator stands, the same in both decorator modes. */
export interface Site {
  readonly declarations: Declarations;
  /** Undefined on a class. */
  readonly member: string | undefined;
  readonly isMethod: boolean;
  /** Standard decorators are applied to all accessors before any property. */
  readonly comesEarly: boolean;
  /** The member's value on an instance, which reaches a `#private` method too. */
  read(instance: object): unknown;
  /** Runs as soon as the prototype is known: at once, or under standard decorators at each construction. */
  withPrototype(action: (prototype: object) => void): void;
}

function standardSite(decorator: string, context: DecoratorContext): Site {
  const name = String(context.name);
  if (!context.metadata)
    throwSchemaError(
      `@${decorator} on ${name}: the compiler gave no decorator metadata. Use TypeScript 5.4 or later.`,
    );
  const member = context.kind === 'class' ? undefined : context;
  if (
    member &&
    (member.static || typeof member.name !== 'string' || (member.private && member.kind !== 'method'))
  ) {
    misplaced(decorator, name);
  }
  return {
    declarations: declare(context.metadata),
    member: member && name,
    isMethod: context.kind === 'method',
    comesEarly: context.kind !== 'field',
    read: (instance) => (member as ClassMethodDecoratorContext).access.get(instance),
    withPrototype: (action) =>
      member?.addInitializer(function (this: unknown) {
        action(Object.getPrototypeOf(this) as object);
      }),
  };
}

function misplaced(decorator: string, name: string): never {
  return throwSchemaError(
    `@${decorator} on ${name}: a static, #private or symbol member cannot be declared. Use an instance property or accessor.`,
  );
}

export function siteOf(decorator: string, [target, second, descriptor]: readonly unknown[]): Site {
  if (isObject(second)) return standardSite(decorator, second as unknown as DecoratorContext);
  const onClass = typeof target === 'function';
  const owner = (onClass ? target : (target as object).constructor) as Class;
  if (second !== undefined && (onClass || typeof second !== 'string'))
    misplaced(decorator, `${owner.name}.${String(second)}`);
  const member = second as string | undefined;
  return {
    declarations: declare(owner),
    member,
    isMethod: isObject(descriptor) && typeof descriptor.value === 'function',
    comesEarly: false,
    read: (instance) => (instance as Record<string, unknown>)[member as string],
    withPrototype: (action) => action(owner.prototype as object),
  };
}
