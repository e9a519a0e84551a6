import { type Dictionary, isPlainObject } from '../values/objects';
import { sameStructure } from '../values/structure';
import type { PatchOperation } from './operations';
import { memberOf, pointerBelow } from './pointer';

/** Lists the operations between two dumps. */
export class Differences {
  readonly operations: PatchOperation[] = [];

  /** `instances` has the instance behind each dumped one, which is the same for a child in both dumps. */
  constructor(private readonly instances: ReadonlyMap<unknown, unknown>) {}

  compare(before: unknown, after: unknown, path: string): void {
    if (Array.isArray(before) && Array.isArray(after)) this.compareLists(before, after, path);
    else if (isPlainObject(before) && isPlainObject(after) && this.isSameChild(before, after))
      this.compareObjects(before, after, path);
    else if (!sameStructure(before, after)) this.operations.push({ op: 'replace', path, value: after });
  }

  private isSameChild(before: unknown, after: unknown): boolean {
    return this.instances.get(before) === this.instances.get(after);
  }

  private compareObjects(before: Dictionary, after: Dictionary, above: string): void {
    for (const key of new Set([...Object.keys(before), ...Object.keys(after)])) {
      const [old, value, path] = [memberOf(before, key), memberOf(after, key), pointerBelow(above, key)];
      if (value === undefined) this.operations.push({ op: 'remove', path });
      else if (old === undefined) this.operations.push({ op: 'add', path, value });
      else this.compare(old, value, path);
    }
  }

  private compareLists(before: readonly unknown[], after: readonly unknown[], path: string): void {
    const items = [...before, ...after];
    if (items.every((item) => this.instances.has(item))) this.compareChildren(before, after, path);
    else this.compareValues(before, after, path);
  }

  /** The end that both have in common is set aside, so that one insertion is one operation. */
  private compareValues(before: readonly unknown[], after: readonly unknown[], path: string): void {
    let [oldEnd, newEnd] = [before.length, after.length];
    while (oldEnd > 0 && newEnd > 0 && sameStructure(before[oldEnd - 1], after[newEnd - 1])) {
      oldEnd--;
      newEnd--;
    }
    for (let index = oldEnd - 1; index >= newEnd; index--)
      this.operations.push({ op: 'remove', path: pointerBelow(path, index) });
    for (let index = 0; index < newEnd; index++) {
      if (index < oldEnd) this.compare(before[index], after[index], pointerBelow(path, index));
      else this.operations.push({ op: 'add', path: pointerBelow(path, index), value: after[index] });
    }
  }

  private compareChildren(before: readonly unknown[], after: readonly unknown[], above: string): void {
    const unpaired = new Map(before.map((item) => [this.instances.get(item), item]));
    const partners = after.map((item) => {
      const partner = unpaired.get(this.instances.get(item));
      unpaired.delete(this.instances.get(item));
      return partner;
    });
    const staying = new Set(partners);
    for (let index = before.length - 1; index >= 0; index--)
      if (!staying.has(before[index]))
        this.operations.push({ op: 'remove', path: pointerBelow(above, index) });
    const list = before.filter((item) => staying.has(item));
    partners.forEach((partner, index) => {
      const path = pointerBelow(above, index);
      if (partner === undefined) {
        list.splice(index, 0, after[index]);
        this.operations.push({ op: 'add', path, value: after[index] });
        return;
      }
      const from = list.indexOf(partner, index);
      if (from !== index) {
        list.splice(index, 0, ...list.splice(from, 1));
        this.operations.push({ op: 'move', from: pointerBelow(above, from), path });
      }
      this.compare(partner, after[index], path);
    });
  }
}
