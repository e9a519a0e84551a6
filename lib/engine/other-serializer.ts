import { shared } from '../values/package-copies';

/**
 * Gives what another library would send for an instance of a class without Morph fields, or the instance itself. Once a
 * free-form field has made a plain object of it, that library could no longer hide anything in it.
 */
type Serialize = (instance: object, groups: readonly string[] | undefined) => unknown;

export const otherSerializer = shared('otherSerializer', { serialize: undefined as Serialize | undefined });
