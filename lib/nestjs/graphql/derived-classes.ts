import { declarationsOf, declare, isDeclared } from '../../schema/declarations';
import { type Class, lineageOf } from '../../values/objects';
import {
  addGraphqlField,
  graphqlClasses,
  type GraphqlField,
  graphqlFieldsOf,
  isGraphqlClass,
} from '../internals/graphql';
import { isMappedType, mappingOf } from '../internals/mapped-type';

// A derived input type needs the fields of two libraries, and each library's `PartialType` carries only its own.

/** Gives Morph's fields to a class that one of GraphQL's mapped types has made from Morph classes. */
function adoptMappedType(target: Class): void {
  const [root] = lineageOf(target);
  if (declarationsOf(root) || !isGraphqlClass(root) || !isMappedType(root)) return;
  const mapping = mappingOf(root);
  mapping?.sources.forEach(adoptMappedType);
  if (mapping?.sources.every(isDeclared))
    declare(root).derivation = { ...mapping, hasCopiedConstraints: true };
}

function asOptional(field: GraphqlField): GraphqlField {
  const itemsToo = field.options.nullable === 'items' || field.options.nullable === 'itemsAndList';
  return {
    ...field,
    options: { ...field.options, nullable: itemsToo ? 'itemsAndList' : true, defaultValue: undefined },
  };
}

/** GraphQL's fields of the classes that a class is derived from by Morph. */
function derivedFieldsOf(target: Class): GraphqlField[] {
  return lineageOf(target).flatMap((ancestor) => {
    const derivation = declarationsOf(ancestor)?.derivation;
    if (!derivation || (isGraphqlClass(ancestor) && isMappedType(ancestor))) return [];
    const fields = derivation.sources
      .flatMap((source) => [...graphqlFieldsOf(source), ...derivedFieldsOf(source)])
      .filter(({ name }) => derivation.keeps(name));
    // A field learns that it is a list when its type is first asked for.
    for (const field of fields) field.typeFn?.();
    return derivation.partial ? fields.map(asOptional) : fields;
  });
}

function addDerivedFields(target: Class): void {
  const derived = derivedFieldsOf(target);
  const names = new Set(derived.length > 0 ? graphqlFieldsOf(target).map(({ name }) => name) : []);
  for (const field of derived) {
    if (!names.has(field.name)) addGraphqlField({ ...field, target, options: { ...field.options } });
    names.add(field.name);
  }
}

/** Makes the derived classes of either library whole for both. */
export function shareDerivedClasses(): void {
  const targets = Object.values(graphqlClasses()).flatMap((classes) => classes.map(({ target }) => target));
  targets.forEach(adoptMappedType);
  // A parent comes first, so that its subclass inherits the fields.
  targets.sort((left, right) => lineageOf(left).length - lineageOf(right).length).forEach(addDerivedFields);
}
