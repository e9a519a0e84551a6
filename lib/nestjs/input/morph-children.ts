import { throwSchemaError } from '../../issues/schema-errors';
import { ownEntries } from '../../rules/class-validator/store';
import { isDeclared } from '../../schema/declarations';
import { type Class, classOf, type Dictionary, isObject, lineageOf } from '../../values/objects';
import { refuseNestMappedType } from '../mapped-types';
import { isValidationPipe, type ValidationPipe } from '../internals/validation-pipe';

// The fallback would make instances of a nested Morph class, but run none of Morph's rules on them.

function nestedProperties(target: Class): string[] {
  return lineageOf(target)
    .flatMap(ownEntries)
    .filter(({ type }) => type === 'nestedValidation')
    .map(({ propertyName }) => propertyName);
}

function refuseIfDeclared(child: Class, holder: Class, property: string): void {
  if (!isDeclared(child)) return;
  throwSchemaError(
    `${holder.name}.${property} holds the Morph class ${child.name}, whose rules the fallback cannot run. Move ${holder.name} over too.`,
  );
}

const cleared = new WeakSet<Class>();

/** Goes by the types that the compiler emitted. */
export function refuseMorphChildren(root: Class): void {
  if (cleared.has(root)) return;
  const reached = new Set([root]);
  for (const holder of reached) {
    refuseNestMappedType(holder);
    for (const property of nestedProperties(holder)) {
      const child = Reflect.getMetadata('design:type', holder.prototype, property) as Class | undefined;
      if (typeof child !== 'function') continue;
      refuseIfDeclared(child, holder, property);
      reached.add(child);
    }
  }
  cleared.add(root);
}

/** The class that `@Type` names. class-transformer keeps that to itself, so the pipe is given a sample to build. */
async function classBuiltFor(
  pipe: ValidationPipe,
  holder: Class,
  property: string,
): Promise<Class | undefined> {
  let built: unknown;
  const validate = (instance: Dictionary): unknown[] => ((built = instance[property]), []);
  const observer = Object.assign(Object.create(pipe) as ValidationPipe, { validate });
  try {
    await observer.transform({ [property]: [{}] }, { type: 'body', metatype: holder });
  } catch {
    // A @Transform may choke on the sample, which says nothing against the class.
  }
  const [item] = isObject(built) && Symbol.iterator in built ? (built as Iterable<unknown>) : [built];
  return isObject(item) ? classOf(item) : undefined;
}

const sampled = new WeakSet<Class>();

/** Finds those that the compiler hides, in lists above all. */
export async function refuseHiddenMorphChildren(root: Class, pipe: unknown): Promise<void> {
  if (sampled.has(root) || !isValidationPipe(pipe)) return;
  const reached = new Set([root]);
  for (const holder of reached) {
    refuseMorphChildren(holder);
    for (const property of nestedProperties(holder)) {
      const child = await classBuiltFor(pipe, holder, property);
      if (!child) continue;
      refuseIfDeclared(child, holder, property);
      reached.add(child);
    }
  }
  sampled.add(root);
}
