export { jsonPatch } from './json-patch';
export { mergePatch } from './merge-patch';
export type { PatchOperation } from './operations';
export { toJsonPatch } from './to-json-patch';
