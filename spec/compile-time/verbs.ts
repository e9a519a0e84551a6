// Compiled in both decorator modes, and never run.
import { type CastOptions, type Changeset, type Issue, Morph } from 'class-morph';
import { exact } from './exact';

declare class Item {
  sku: string;
  quantity: number;
  box: Box;
}

declare class Box {
  label?: string | null;
  items: Item[];
  inner?: Box[];
  shop: Shop;
}

declare class Shop {
  name: string;
  openedAt: Date;
  tags: string[];
  boxes: Box[];
  parent?: Shop | null;
  close(): void;
}

declare abstract class Pet {
  name: string;
}

declare const shop: Shop;
declare const fromRequest: string[];

exact<Shop>()(Morph.cast(Shop, {}));
exact<Shop[]>()(Morph.cast([Shop], []));
exact<Pet>()(Morph.fromJson(Pet, ''));
exact<Promise<Shop>>()(Morph.updateAsync(shop, {}));
exact<Record<string, unknown>[]>()(Morph.dump([shop], { only: ['boxes.label'] }));

const result = Morph.tryCast(Shop, {});
if (result.ok) exact<Shop>()(result.value);
else exact<Issue[]>()(result.issues);

Morph.cast(
  Shop,
  {},
  {
    only: ['name', 'boxes', 'boxes.items.sku'],
    except: ['parent.parent.boxes.inner.items.box.shop.parent.boxes.items.sku'],
  },
);
Morph.cast([Shop], [], { only: fromRequest });
const stored: CastOptions = { only: ['name'], maxDepth: 3 };
Morph.cast(Shop, {}, stored);
// @ts-expect-error no such field
Morph.cast(Shop, {}, { only: ['name', 'nmae'] });
// @ts-expect-error no such nested field
Morph.cast([Shop], [], { except: ['boxes.items.skew'] });
// @ts-expect-error a date has no fields
Morph.update(shop, {}, { only: ['openedAt.getTime'] });
// @ts-expect-error a method is no field
Morph.dump(shop, { only: ['close'] });
// @ts-expect-error an unknown option
Morph.cast(Shop, {}, { unknownKey: 'error' });
// @ts-expect-error an option of another verb
Morph.cast(Shop, {}, { excludeId: true });

Morph.create(Shop, { name: 'x', boxes: [{ items: [{ sku: 'a' }] }], parent: shop });
// @ts-expect-error a wrong type
Morph.create(Shop, { openedAt: '2024-01-01' });
// @ts-expect-error a wrong name
Morph.create(Shop, { boxes: [{ lable: 'x' }] });

exact<Changeset<Shop>>()(Morph.changeset(Shop, {}));
const changeset = Morph.changeset(shop, {}, { only: ['name'] })
  .validateRequired('name', 'boxes.items.sku')
  .validate('name', (name) => name.length > 1)
  .validateNested('boxes.inner.items', (item) => {
    exact<number>()(item.get('quantity'));
    return item.validate('quantity', { greaterThan: 3 });
  })
  .validateNested('parent', (parent) => parent.put('openedAt', new Date()));
exact<Shop>()(changeset.apply());
exact<string[] | undefined>()(changeset.changes.tags);
exact<string | null | undefined>()(changeset.changes.boxes?.[0].changes.label);
// @ts-expect-error no such field
changeset.validateRequired('name', 'boxes.itmes');
// @ts-expect-error not a relation
changeset.validateNested('boxes.label', (child) => child);
// @ts-expect-error the child has no such field
changeset.validateNested('boxes', (box) => box.drop('sku'));
// @ts-expect-error a wrong type
changeset.put('name', 5);

declare class Price {
  amount: { plus(other: number): number; toJSON(): string };
}
exact<Price['amount'] | undefined>()(Morph.changeset(Price, {}).changes.amount);
// @ts-expect-error a value that is written as text has no fields
Morph.cast(Price, {}, { only: ['amount.plus'] });

function send<Instance extends object>(instance: Instance): Record<string, unknown> {
  return Morph.dump(instance);
}
Morph.dump({} as object, { schema: Shop, only: ['name'] });

declare class Collection<Child> {
  getItems(check?: boolean): Child[];
  isInitialized(fully?: boolean): boolean;
}
declare class Depot {
  boxes: Collection<Box>;
  shop?: { id: number; unwrap(): Shop; isInitialized(): boolean } | null;
  items: Promise<Item[]>;
}
Morph.cast(Depot, {}, { only: ['boxes.label', 'shop.name', 'items.sku'] });
// @ts-expect-error a wrapper's own members are no fields
Morph.cast(Depot, {}, { only: ['shop.id'] });
Morph.create(Depot, { boxes: [{ label: 'x' }], shop: { name: 'x' } });
Morph.changeset(Depot, {})
  .validate('boxes', (boxes) => boxes[0].label !== null)
  .validateNested('boxes', (box) => box.drop('label'))
  .put('shop', shop);
