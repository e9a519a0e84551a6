import { checkOptions } from '../../issues/option-checks';
import { within } from '../../issues/schema-errors';
import type { CallOptions } from '../../morph/call-options';
import type { Class } from '../../values/objects';
import { SERIALIZE_OPTIONS } from '../option-tables';
import { targetOf } from '../input/target';
import { common } from '../nest';
import type { SerializeOptions } from '../options';
import { Serializer } from './serializer';

/**
 * Writes whatever a handler returns, such as an ORM row or a list of them, through a class. It goes on a method
 * or a controller. `[Class]` tells Swagger that the response is a list.
 * @example \@Serialize(User, { groups: ['admin'] })
 */
export function Serialize<Instance extends object, const Dotted extends string = never>(
  target: Class<Instance> | readonly [Class<Instance>],
  options: SerializeOptions<NoInfer<Instance>, Dotted> = {},
): MethodDecorator & ClassDecorator {
  const named = within('@Serialize', () => {
    checkOptions(options, SERIALIZE_OPTIONS);
    return targetOf(target);
  });
  return ((...site: Parameters<MethodDecorator>): void => {
    // One for each place, so that a decorator used on both a controller and its method writes only once.
    common.UseInterceptors(new Serializer(named, { ...options } as CallOptions))(...site);
  }) as MethodDecorator & ClassDecorator;
}
