import type { Reader } from '../engine/contract';
import { reportUnknownKeys } from '../engine/finish';
import { EMPTY, Failure, refuseAsync } from '../engine/outcome';
import { readerOf } from '../engine/readers';
import { Problem, REQUIRED } from '../issues/problem';
import { type Finding, NO_FINDINGS, type Run } from '../issues/run';
import type { Plan } from '../plan/model';
import { admit, chooseVariant, findRaw, route, variantOf } from '../plan/routing';
import { IMMUTABLE } from '../plan/tags';
import { isRelation } from '../schema/model';
import { type Dictionary, isObject } from '../values/objects';
import { type Draft, type Entry, makeDraft } from './draft';
import { type Reading, readSpot, stageField, takeFindings } from './stage-field';
import { type Place, stageRelation } from './stage-relation';

const UNKNOWN_CHILD = new Problem('unknown_child', 'does not belong to an existing child');
const DUPLICATE_KEY = new Problem('duplicate_key', 'is the key of an earlier item');

/** The readings of a record's key fields by property, kept so that no value is cast twice. */
type KeyReadings = Readonly<Record<string, Reading | undefined>>;

function refused(plan: Plan, record: unknown, findings: readonly Finding[], run: Run): Draft {
  return makeDraft({
    reader: readerOf(plan),
    record,
    target: undefined,
    replaces: undefined,
    entries: undefined,
    findings,
    stoppedBy: run.stoppedBy,
  });
}

function refusedFor(problem: Problem, plan: Plan, record: unknown, run: Run): Draft {
  const mark = run.findings.length;
  run.report(problem);
  return refused(plan, record, run.take(mark), run);
}

function stageFields(
  reader: Reader,
  record: unknown,
  target: Dictionary | undefined,
  replaces: object | undefined,
  run: Run,
  depth: number,
  keys?: KeyReadings,
): Draft {
  const { plan, slots } = reader;
  const { steps, knownKeys } = plan;
  const entries = new Array<Entry | undefined>(steps.length);
  for (let index = 0; index < steps.length && !run.stoppedBy; index++) {
    const step = steps[index];
    const raw = step.included ? findRaw(step, record, run) : undefined;
    if (raw === undefined && target) continue;
    const spot = { step, slot: slots[index], record };
    if (isRelation(step.field)) {
      entries[index] = stageRelation(spot, raw, target, run, depth, stageChild);
      continue;
    }
    const isKey = plan.keys.includes(step);
    const reading = (isKey && step.included && keys?.[step.property]) || readSpot(spot, raw, run, depth);
    entries[index] = stageField(spot, reading, target, isKey, run);
  }
  const mark = run.findings.length;
  if (knownKeys) reportUnknownKeys(knownKeys, record as Dictionary, run);
  return makeDraft({
    reader,
    record,
    target,
    replaces,
    entries,
    findings: run.take(mark),
    stoppedBy: run.stoppedBy,
  });
}

interface Match {
  readonly existing?: Dictionary;
  readonly keys?: KeyReadings;
  readonly findings: readonly Finding[];
}

/** Which existing child a record means, by its key. */
function match(plan: Plan, record: unknown, place: Place, run: Run, depth: number): Match {
  const raws = plan.keys.map((step) => findRaw(step, record, run));
  if (raws.every((raw) => raw === undefined)) return { existing: place.only, findings: NO_FINDINGS };
  const { slots } = readerOf(plan);
  const spots = plan.keys.map((step) => ({ step, slot: slots[step.index], record }));
  const readings = spots.map((spot, index) => readSpot(spot, raws[index], run, depth));
  const keys: Record<string, Reading> = {};
  readings.forEach((reading, index) => {
    if (reading.later && reading.outcome === undefined)
      refuseAsync(`The type of the key ${spots[index].step.label}`);
    keys[spots[index].step.property] = reading;
  });
  const key = readings.map(({ outcome }) => (outcome === EMPTY ? undefined : outcome));
  if (key.some((part) => part instanceof Failure))
    return { findings: readings.flatMap(({ findings }) => findings) };
  if (key.every((part) => part === undefined)) return { existing: place.only, keys, findings: NO_FINDINGS };
  const refuse = (problem: Problem, position: number): Match => {
    const mark = run.findings.length;
    run.report(problem, place.wording);
    return { findings: takeFindings(spots[position], mark, run) };
  };
  if (key.includes(undefined)) return refuse(REQUIRED, key.indexOf(undefined));
  const claim = place.matcher().claim(plan.keys, key);
  if (claim === 'repeated') return refuse(DUPLICATE_KEY, 0);
  if (claim === 'unknown' && !place.creates) return refuse(UNKNOWN_CHILD, 0);
  return { existing: claim === 'unknown' ? undefined : claim, keys, findings: NO_FINDINGS };
}

/** The draft of one child of a relation: merged into the existing one that it names, or else new. */
export function stageChild(
  declared: Plan,
  record: unknown,
  place: Place | undefined,
  run: Run,
  depth: number,
): Draft {
  const plan = record instanceof Problem ? record : admit(declared, record, run, depth);
  if (plan instanceof Problem) return refusedFor(plan, declared, record, run);
  const tagged = chooseVariant(plan, record, run);
  const found = place && match(tagged instanceof Problem ? plan : tagged, record, place, run, depth);
  if (found && (found.findings.length > 0 || run.stoppedBy))
    return refused(plan, record, found.findings, run);
  const existing = found?.existing;
  const variant = tagged instanceof Problem ? chooseVariant(plan, record, run, existing) : tagged;
  if (variant instanceof Problem) return refusedFor(variant, plan, record, run);
  const target = isObject(existing) && variantOf(plan, existing) === variant ? existing : undefined;
  return stageFields(readerOf(variant), record, target, existing, run, depth, found?.keys);
}

/** Reads a record against an existing object, or against none. Nothing is assigned. */
export function stage(root: Reader, record: unknown, target: Dictionary | undefined, run: Run): Draft {
  const plan = route(root.plan, record, run, 1, target);
  if (plan instanceof Problem) return refusedFor(plan, root.plan, record, run);
  const { choice } = root.plan;
  if (choice && target && variantOf(root.plan, target).schema !== plan.schema) {
    return refusedFor(IMMUTABLE.at(choice.step.names[0]), root.plan, record, run);
  }
  return stageFields(plan === root.plan ? root : readerOf(plan), record, target, target, run, 1);
}
