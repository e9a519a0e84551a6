import type { Changeset } from '../changeset/changeset-types';
import { BUILT_IN, type CallOptions } from '../morph/call-options';
import type { UpdateOptions } from '../morph/options';
import { classFor } from '../morph/targets';
import { DUMPS } from '../morph/writing';
import { PatchDocument } from './document';
import { runOperations } from './run-operations';
import { DocumentStager } from './stage-document';
import { patchChangeset, stageRoot } from './staging';

/**
 * Stages an RFC 6902 patch. The operations edit the instance's dump, and what then differs is read as an update.
 * One that fails is an issue whose path is its index.
 */
export function jsonPatch<Instance extends object, const Dotted extends string = never>(
  instance: Instance,
  operations: unknown,
  options?: UpdateOptions<Instance, Dotted>,
): Changeset<Instance> {
  const call = options as CallOptions | undefined;
  return patchChangeset('jsonPatch', instance, call, (reader, target, run) => {
    const output = DUMPS.get(classFor('jsonPatch', target, call), call, BUILT_IN.planOptions).plan;
    const document = new PatchDocument(output, target, run.settings);
    const failure = runOperations(document, operations);
    if (failure) throw failure;
    const stager = new DocumentStager(document);
    return stageRoot(reader, document.root, target, run, (plan, after) =>
      stager.stageExisting(plan, { target, before: document.dumped, after }, run, 1),
    );
  });
}
