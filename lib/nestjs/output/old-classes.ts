import { otherSerializer } from '../../engine/other-serializer';
import { type Class, classOf } from '../../values/objects';
import { decorationFinder } from '../internals/class-transformer';
import { optionalPackage } from '../nest';
import { Settings } from '../settings';
import { hide } from './hiding';

let installing: Promise<void> | undefined;

async function install(): Promise<void> {
  const { instanceToPlain } = (await optionalPackage('class-transformer')) ?? {};
  if (typeof instanceToPlain !== 'function') return;
  const decorationsOf = await decorationFinder();
  const known = new WeakMap<Class, boolean>();
  const settingsByGroups = new Map<string | undefined, Settings>();
  otherSerializer.serialize = (instance, groups) => {
    const target = instance.constructor === Object ? undefined : classOf(instance);
    if (target && !known.has(target))
      known.set(
        target,
        decorationsOf(target).some(({ name }) => name !== 'Type'),
      );
    if (!target || !known.get(target)) return instance;
    const settings = settingsByGroups.get(groups?.join()) ?? new Settings({ groups });
    settingsByGroups.set(groups?.join(), settings);
    // It may hold Morph instances in turn, whose secrets class-transformer knows nothing of.
    return instanceToPlain(hide(instance, settings), { groups, enableCircularCheck: true }) as unknown;
  };
}

/** Has `@Exclude` and its like act on a class that is not moved yet, within a free-form field of one that is. */
export function heedOldDecorators(): Promise<void> {
  return (installing ??= install());
}
