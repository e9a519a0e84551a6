import type { JsonSchema } from '../../types/contract';
import { toOpenApi30 } from './openapi-30';
import { rewrite, withLoneReference } from './subschemas';

export type Dialect = 'draft-2020-12' | 'draft-07' | 'openapi-3.0';

function toDraft7({ $defs, prefixItems, ...rest }: JsonSchema): JsonSchema {
  return withLoneReference({
    ...rest,
    ...(prefixItems !== undefined && { items: prefixItems, additionalItems: rest.items ?? true }),
    ...($defs !== undefined && { definitions: $defs }),
  });
}

/** From draft 2020-12. The result shares nothing with the given document. */
export function toDialect(document: JsonSchema, dialect: Dialect): JsonSchema {
  if (dialect === 'openapi-3.0') return toOpenApi30(document);
  if (dialect === 'draft-07')
    return { $schema: 'http://json-schema.org/draft-07/schema#', ...rewrite(document, toDraft7) };
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    ...rewrite(document, (schema) => schema),
  };
}
