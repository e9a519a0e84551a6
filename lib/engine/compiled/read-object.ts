import { type Code, identifier, join, js } from '../../codegen/code';
import { compile } from '../../codegen/compile';
import { type Choice, type Plan, type Step, valueWaits } from '../../plan/model';
import { findRaw } from '../../plan/routing';
import { instantiate } from '../../schema/model';
import { NOT_LOADED } from '../../schema/relations';
import { isInheritedName, readProperty } from '../../values/objects';
import { hasEarlyChecks, runChecks } from '../checks';
import { showsInstance } from '../constraints';
import type { Link, Read, Reader } from '../contract';
import { finishConstrained, reportUnknownKeys } from '../finish';
import { assign as assignField, construct, leaveAbsent } from '../instances';
import { divert, readFieldsAfter } from '../interpreted/read-object';
import { FAILED } from '../outcome';
import { constraintsCode } from './constraints';
import { pendingCode, valueCode } from './read-value';

const RETURN_FAILED = js`return ${FAILED};`;

function valueOf({ index }: Step): Code {
  return identifier('value', index);
}

export function propertyCode(object: Code, property: string): Code {
  return isInheritedName(property) ? js`${readProperty}(${object}, ${property})` : js`${object}[${property}]`;
}

/** True for a record that needs no routing. */
function ordinaryCode({ source }: Plan): Code {
  const shallow = js`depth <= run.settings.maxDepth`;
  return source.kind === 'format'
    ? shallow
    : js`typeof record === 'object' && record !== null && record.constructor === ${Object} && ${shallow}`;
}

function findCode(step: Step): Code {
  const { locator, inline } = step;
  if (inline) return js`${findRaw}(${step}, record, run)`;
  if (locator.key !== undefined) return js`record[${locator.key}]`;
  const find = js`${locator}.find(record, run)`;
  return locator.plainKey === undefined
    ? find
    : js`(record.constructor === ${Object} ? record[${locator.plainKey}] : ${find})`;
}

function choiceCode(plan: Plan, { step, plans }: Choice, link: Link<Reader>): Code {
  const cases = [...plans].map(
    ([tag, variant]) => js`case ${tag}: return ${link(variant)}.read(record, run, depth);`,
  );
  const direct =
    step.locator.key !== undefined &&
    !plans.has('') &&
    !step.value?.isEmptyOnceCast &&
    !step.value?.parse &&
    !step.field.options.case;
  return js`${direct ? js`if (${ordinaryCode(plan)}) switch (${findCode(step)}) { ${join(cases)} }` : js``}
    return ${divert}(${plan}, ${link}, record, run, depth);`;
}

function readCode(step: Step, { slots }: Reader, link: Link<Reader>, helpers: Code[]): Code {
  const value = valueOf(step);
  if (!step.included || !step.value) return js``;
  const position = {
    value,
    slot: slots[step.index],
    where: js`record`,
    suffix: String(step.index),
    mayBeAbsent: !step.whenAbsent,
    leave: RETURN_FAILED,
    helpers,
  };
  const handOver = js`if (${pendingCode(value)}) { waitingAt = ${step.index}; break fields; }`;
  return js`${value} = ${findCode(step)};
    ${valueCode(step.value, position, link)}
    ${valueWaits(step.value) ? handOver : js``}`;
}

function valuesCode({ steps }: Plan): Code {
  return js`[${join(steps.map(valueOf), js`, `)}]`;
}

/** Reads each field into its variable. At the first that must be awaited, the closures take over. */
function fieldsCode(reader: Reader, link: Link<Reader>, helpers: Code[]): Code {
  const { steps, waits } = reader.plan;
  const reads = js`let ${join([js`waitingAt = -1`, ...steps.map(valueOf)], js`, `)};
    fields: { ${join(steps.map((step) => readCode(step, reader, link, helpers)))} }`;
  if (!waits) return reads;
  return js`${reads}
    if (waitingAt >= 0) return ${readFieldsAfter}(${reader}, ${valuesCode(reader.plan)}, waitingAt, record, run, depth, mark);`;
}

function assignCode(step: Step, { slots }: Reader): Code {
  const { property, fallback, whenAbsent, index } = step;
  const assign = (value: Code): Code => js`instance[${property}] = ${value};`;
  const store = (value: Code): Code => {
    if (!step.relation) return assign(value);
    if (step.relation.orm) return js`${assignField}(instance, ${step}, ${value});`;
    return js`{ const held = ${value}; if (held !== ${NOT_LOADED}) ${assign(js`held`)} }`;
  };
  if (!step.assignable) return js``;
  if (whenAbsent) return store(valueOf(step));
  const given = js`if (${valueOf(step)} !== undefined) ${store(valueOf(step))}`;
  if (slots[index].fallback) return js`${given} else ${store(js`${slots[index].fallback}()`)}`;
  if (fallback.kind === 'none') return given;
  if (fallback.kind === 'absent') return js`${given} else ${leaveAbsent}(instance, ${property});`;
  return js`${given} else if (${propertyCode(js`instance`, property)} === undefined) ${assign(fallback.kind === 'list' ? js`[]` : js`undefined`)}`;
}

function finishCode(reader: Reader): Code {
  const { steps, schema, knownKeys, constrained, checks } = reader.plan;
  const constrainedFinish = js`return run.stoppedBy !== undefined ? ${FAILED} : ${finishConstrained}(${reader}, ${valuesCode(reader.plan)}, record, run, mark);`;
  const unknownKeys = knownKeys
    ? js`${reportUnknownKeys}(${knownKeys}, record, run); if (run.stoppedBy !== undefined) ${RETURN_FAILED}`
    : js``;
  if (constrained.length > 0 && (!showsInstance(reader.plan) || hasEarlyChecks(reader.plan)))
    return join([unknownKeys, constrainedFinish]);
  const instance = schema.options.construct ? js`${construct}(${schema}, instance)` : js`instance`;
  return js`${unknownKeys}
    if (problems.length > mark || run.stoppedBy !== undefined) ${constrained.length > 0 || hasEarlyChecks(reader.plan) ? constrainedFinish : RETURN_FAILED}
    const instance = ${schema.options.construct ? js`{}` : schema.target.length > 0 ? js`${instantiate}(${schema.target})` : js`new ${schema.target}()`};
    ${join(steps.map((step) => assignCode(step, reader)))}
    ${constrained.length > 0 ? js`${constraintsCode(reader, valuesCode(reader.plan))} if (run.failedSince(mark)) ${RETURN_FAILED}` : js``}
    return ${checks.length > 0 ? js`${runChecks}(${reader}, ${instance}, record, run)` : instance};`;
}

export function compileReader(reader: Reader, link: Link<Reader>): Read {
  const { plan } = reader;
  const helpers: Code[] = [];
  const body = plan.choice
    ? choiceCode(plan, plan.choice, link)
    : js`if (!(${ordinaryCode(plan)})) {
        const diverted = ${divert}(${plan}, ${link}, record, run, depth);
        if (diverted !== undefined) return diverted;
      }
      const problems = run.problems, mark = problems.length;
      ${fieldsCode(reader, link, helpers)}
      ${finishCode(reader)}`;
  return compile(
    js`function ${identifier('cast', plan.schema.name)}(record, run, depth) { ${body} }`,
    helpers,
  );
}
