import { transformerOf } from '../source/properties';
import { exposedName, isExposed } from './access';
import { transformsOf } from './conversions';
import { obstacleAt, type Site } from './site';
import type { Transform } from './transforms';

/** Whether class-transformer assigned the property even if its key was absent. */
function isAlwaysAssigned({ property, access }: Site): boolean {
  const hasGroups = transformerOf(property, 'Expose')?.option('groups') !== undefined;
  return access.isRead && isExposed(property, 'input') && !(hasGroups && exposedName(property) === undefined);
}

/** Morph leaves a property without a key as the constructor made it. Throws where the old pipe did otherwise. */
export function checkAbsence(site: Site): void {
  const { property, access, presence, owner, context } = site;
  const { application, usage } = context;
  const mayBeRequest = usage.requests.has(owner) || usage.requests.size === 0;
  const takesInput = usage.takesInput(owner) && mayBeRequest;
  if (takesInput && property.hasInitializer && property.rules.length === 0 && usage.isFiltered(owner))
    throw obstacleAt(
      site,
      'has an initial value that whitelist removed, and that Morph would keep',
      'Remove the initializer.',
    );
  if (!access.isRead || !isExposed(property, 'input')) return;
  const isHarmless = (transform: Transform): boolean =>
    transform.keepsAbsence || !!transform.tidying || (presence.isEnforced && transform.failsOnAbsence);
  if (!transformsOf(site, 'input').every(isHarmless))
    throw obstacleAt(
      site,
      'has a @Transform that also runs when the key is absent',
      'Give it an initializer for that case, and remove @Expose.',
    );
  const isOverwritten = isAlwaysAssigned(site) && !application.everyPipeHas('exposeDefaultValues');
  if (takesInput && property.hasInitializer && isOverwritten && !presence.isEnforced)
    throw obstacleAt(
      site,
      'has an initial value that @Expose overwrote, and that Morph would keep',
      'Remove the initializer, or @Expose.',
    );
}
