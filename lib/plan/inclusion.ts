import { isForOtherGroups } from '../rules/class-validator/constraints';
import { type Field, isStored } from '../schema/model';
import type { FieldRequest } from './model';
import { namesRowInPatch } from './patches';
import { isReadOnly } from './presence';

const TIMESTAMPS = ['createdAt', 'insertedAt', 'updatedAt'];

export function groupsOf(
  { options: { groups } }: Field,
  io: 'input' | 'output',
): readonly string[] | undefined {
  return Array.isArray(groups)
    ? (groups as string[])
    : (groups as Record<string, string[]> | undefined)?.[io];
}

export function namesAny(
  named: readonly string[] | undefined,
  groups: readonly string[] | undefined,
): boolean {
  return groups === undefined || groups.some((group) => named?.includes(group));
}

function isChosen({ planner, request, field }: FieldRequest, io: 'input' | 'output'): boolean {
  const { groups } = planner.merged;
  if (request.mode.readsAll) return true;
  if (io === 'input' && request.schema.options.compat && isForOtherGroups(field.constraints, groups))
    return false;
  return request.selection.has(field.property) && namesAny(groups, groupsOf(field, io));
}

function isWritable({ planner, field, isKey }: FieldRequest): boolean {
  const { excludeId, excludeTimestamps } = planner.merged;
  return !(
    field.options.writeOnly ||
    (excludeId && isKey) ||
    (excludeTimestamps && TIMESTAMPS.includes(field.property))
  );
}

function isReadable({ request: { schema, mode }, field }: FieldRequest): boolean {
  return (
    !isReadOnly(field, schema) || (mode.readsReadOnly && (mode.inspects === true || isStored(field, schema)))
  );
}

/** Whether the plan reads a field, or if it is for output writes it. */
export function isIncluded(fieldRequest: FieldRequest): boolean {
  const { planner, request, field, isKey } = fieldRequest;
  const { schema, mode, linked } = request;
  const io = planner.purpose.io ?? 'input';
  if (linked) return isKey;
  if (field.implied && io === 'output') return false;
  const isTag = schema.tags.has(field.property) || schema.variants?.property === field.property;
  if (isTag || namesRowInPatch(fieldRequest)) return true;
  return (
    (io === 'output' && !mode.readsAll ? isWritable(fieldRequest) : isReadable(fieldRequest)) &&
    isChosen(fieldRequest, io)
  );
}
