import { after, before, beforeEach } from 'node:test';
import type { Driver } from '../drivers/driver';
import { ShopTest } from '../scenarios/shop-test';

/** Gives each test of the suite that calls it a freshly seeded store. */
export function useShop(driver: Driver, jit = true) {
  const shop = new ShopTest(driver, jit);
  before(() => driver.start());
  beforeEach(() => shop.reset());
  after(() => driver.stop());
  return shop;
}
