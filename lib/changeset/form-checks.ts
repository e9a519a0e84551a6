import { throwSchemaError } from '../issues/schema-errors';
import { Problem } from '../issues/problem';
import { Run, type RunOptions } from '../issues/run';
import { type Step } from '../plan/model';
import { findRaw } from '../plan/routing';
import { applyNaming } from '../schema/naming';
import { booleanType } from '../types/boolean';
import { sameStructure } from '../values/structure';
import { type Draft, makeDraft, stepNamed } from './draft';
import { reportOnKey } from './validations';

/** The first of these keys that the input has, which is thereby no unknown key. */
function claimKey(
  draft: Draft,
  keys: readonly string[],
  settings: RunOptions,
): [Draft, key: string, raw: unknown] {
  const { record, reader } = draft;
  const read = (key: string): unknown => reader.plan.source.readKey?.(record, key, new Run(settings));
  const key = keys.find((candidate) => read(candidate) !== undefined) ?? keys[0];
  const problems = draft.problems.filter(
    ({ problem, path }) => problem.code !== 'unknown_key' || path[0] !== key,
  );
  return [makeDraft({ ...draft, problems }), key, read(key)];
}

function inputName({ reader: { plan } }: Draft, property: string): string {
  return applyNaming(
    plan.planner.call.naming ?? plan.schema.options.naming ?? plan.planner.merged.naming,
    property,
  );
}

export function validateConfirmation(draft: Draft, step: Step, settings: RunOptions): Draft {
  if (!draft.entries) return draft;
  const property = `${step.property}Confirmation`;
  const [name] = step.names[0];
  const keys = [
    inputName(draft, property),
    property,
    applyNaming('snake_case', property),
    `${name}_confirmation`,
    `${name}Confirmation`,
  ];
  const [claimed, key, confirmation] = claimKey(draft, keys, settings);
  const raw = step.included ? findRaw(step, draft.record, new Run(settings)) : undefined;
  if (
    raw === undefined ||
    sameStructure(raw, confirmation) ||
    (confirmation === undefined && step.value?.isEmpty(raw))
  )
    return claimed;
  return reportOnKey(claimed, key, new Problem('invalid', `must match ${name}`, { field: name }), settings);
}

const NOT_ACCEPTED = new Problem('invalid', 'must be accepted');

export function validateAcceptance(draft: Draft, property: string, settings: RunOptions): Draft {
  if (typeof property !== 'string')
    throwSchemaError('validateAcceptance takes the name of a field or of a key.');
  if (!draft.entries) return draft;
  const step = stepNamed(draft, property);
  const [claimed, key, undeclared] = claimKey(draft, [inputName(draft, property), property], settings);
  const raw = step ? findRaw(step, draft.record, new Run(settings)) : undeclared;
  const accepted =
    booleanType.caster({ trueValues: step?.field.options.trueValues, coerce: true, held: false })(
      raw,
      0,
      0,
    ) === true;
  return accepted ? claimed : reportOnKey(claimed, step ? property : key, NOT_ACCEPTED, settings);
}
