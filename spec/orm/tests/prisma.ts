import { Morph, PartialType } from 'class-morph';
import { toPrisma, toPrismaAsync } from 'class-morph/orm';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { PrismaDriver } from '../drivers/prisma';
import type { Prisma } from '../generated/prisma/client';
import { Order } from '../models/prisma';
import { EVERYTHING_STORED } from '../scenarios/shop-test';
import { mistake, refusal } from '../support/issues';
import { VERSION } from '../support/shop';
import { useShop } from '../support/use-shop';

describe('a Prisma order', () => {
  const driver = new PrismaDriver();
  const shop = useShop(driver);

  it('gives only the columns that changed', async () => {
    const changeset = Morph.changeset(
      await driver.load(),
      { version: VERSION, note: 'later', status: 'open' },
      shop.options,
    );
    assert.deepEqual(Object.keys(toPrisma<Prisma.OrderUpdateInput>(changeset)).sort(), ['note', 'version']);
  });

  it('leaves the row as it was loaded', async () => {
    await driver.flush(await shop.patch(shop.everything));
    await shop.assertStored(EVERYTHING_STORED);
  });

  it('needs toPrismaAsync while a link is pending', async () => {
    const changeset = Morph.changeset(await driver.load(), shop.everything, shop.options);
    assert.throws(() => toPrisma(changeset), mistake(/async/i));
    await driver.db.prisma.order.update({ where: { id: 1 }, data: await toPrismaAsync(changeset) });
    await shop.assertStored(EVERYTHING_STORED);
  });

  it('follows the steps of the changeset', async () => {
    const body = { version: VERSION, note: 'sent', lines: [] };
    const changeset = Morph.changeset<any>(await driver.load(), body, shop.options)
      .put('note', 'put')
      .drop('lines');
    assert.throws(() => toPrisma(changeset.addIssue('note', 'is refused')), refusal('note: invalid'));
    await driver.db.prisma.order.update({ where: { id: 1 }, data: toPrisma(changeset) });
    await shop.assertStored({ note: 'put' });
  });

  it('is updated by a patch that was cast before', async () => {
    class UpdateOrder extends PartialType(Order) {}
    await driver.patch(await driver.load(), Morph.cast(UpdateOrder, shop.everything), shop.options);
    await shop.assertStored(EVERYTHING_STORED);
  });

  it('is not written, nor are its children, if another write came after the load', async () => {
    const row = await driver.load();
    await shop.patch({ note: 'first' });
    await assert.rejects(driver.patch(row, { version: VERSION, tags: [3] }, shop.options), { code: 'P2025' });
    // Prisma has another code when the write would have deleted a child.
    await assert.rejects(driver.patch(row, shop.everything, shop.options), { code: 'P2017' });
    await shop.assertStored({ note: 'first' });
  });
});
