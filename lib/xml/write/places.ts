import { isSpread } from '../../engine/interpreted/write';
import { throwSchemaError } from '../../issues/schema-errors';
import { childPlan, type Plan, type Step as Field, stepsOfFamily } from '../../plan/model';
import { ElementLocator } from '../locator';
import { endsAtText, type Path, type Step, stepsOf } from '../path/step';
import { isSequence } from '../raw-values';

/** Where a field is written: the first of the places that it is read from. */
export interface Place {
  readonly path: Path;
  /** For a path from the top of the document, the step that names the root element. */
  readonly root: Step | undefined;
  /** The steps down to an element. Each item of a list has its own match of the last. */
  readonly elements: readonly Step[];
  /** The step to an attribute, a text or a name of that element. */
  readonly part: Step | undefined;
  /** The field's plain name is read from an attribute too. */
  readonly orAttribute: boolean;
}

function namesItsElement(plan: Plan | undefined): boolean {
  const isName = ({ locator, included }: Field): boolean =>
    included && locator instanceof ElementLocator && locator.paths[0].branches[0].axis === 'name';
  return plan !== undefined && stepsOfFamily(plan).some(isName);
}

function planPlace(field: Field, isRoot: boolean): Place {
  const { locator, label } = field;
  if (!(locator instanceof ElementLocator))
    return throwSchemaError(
      `${label}: an @Aggregate needs "split" to be written as XML. Or leave it out with "except".`,
    );
  const [path] = locator.paths;
  const refuse = (reason: string): never =>
    throwSchemaError(
      `${label}: the path "${path.text}" cannot be written, since ${reason}. Leave the field out with "except".`,
    );
  const steps = stepsOf(path.branches[0]).filter(({ axis }) => axis !== 'self');
  if (steps.some(({ axis, deep }) => deep || axis === 'parent'))
    refuse('it does not say where a new element goes');
  if (steps[0]?.axis === 'root' && (!isRoot || steps[1]?.axis !== 'child'))
    refuse('only the root class may start at the top');
  const root = steps[0]?.axis === 'root' ? steps.splice(0, 2)[1] : undefined;
  const orAttribute = steps.at(-1)?.axis === 'member';
  const part =
    steps.length > 0 && !orAttribute && endsAtText(steps[steps.length - 1].axis) ? steps.pop() : undefined;
  const isNamedLater = part?.axis === 'name' || namesItsElement(childPlan(field));
  if (steps.some(({ name }, index) => !name && !(isNamedLater && index === steps.length - 1)))
    refuse('"*" names no element');
  const { type, options } = field.field;
  if (steps.length === 0 && isSequence(type) && options.separator === undefined)
    refuse('a list needs an element to repeat');
  return { path, root, elements: steps, part, orAttribute };
}

const places = new WeakMap<Field, Place>();

export function placeOf(field: Field): Place {
  return places.get(field) as Place;
}

/** Works out the place of every field, so that one which cannot be written shows whatever the instance holds. */
export function planPlaces(plan: Plan, isRoot = true, seen = new Set<Plan>()): void {
  if (!isRoot && seen.has(plan)) return;
  if (!isRoot) seen.add(plan);
  for (const field of stepsOfFamily(plan).filter(({ included }) => included)) {
    if (!isSpread(field)) places.set(field, planPlace(field, isRoot));
    const child = childPlan(field);
    if (child) planPlaces(child, isRoot && isSpread(field), seen);
  }
}
