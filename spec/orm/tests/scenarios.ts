import { describe } from 'node:test';
import { MikroOrmDriver } from '../drivers/mikro-orm';
import { MongooseDriver } from '../drivers/mongoose';
import { PrismaDriver } from '../drivers/prisma';
import { TypeormDriver } from '../drivers/typeorm';
import { children } from '../scenarios/children';
import { columns } from '../scenarios/columns';
import { links } from '../scenarios/links';
import { looking } from '../scenarios/looking';
import { notLoaded } from '../scenarios/not-loaded';
import { otherVerbs } from '../scenarios/other-verbs';
import { versions } from '../scenarios/versions';
import { useShop } from '../support/use-shop';

const SCENARIOS = {
  columns,
  children,
  links,
  versions,
  'a relation that is not loaded': notLoaded,
  'a changeset': looking,
  'the other verbs': otherVerbs,
};

for (const jit of [true, false]) {
  const drivers = [
    new TypeormDriver(),
    new MikroOrmDriver(),
    new PrismaDriver(),
    new MongooseDriver(false),
    new MongooseDriver(true),
  ];
  for (const driver of drivers) {
    describe(`${driver.name}, on ${jit ? 'generated code' : 'closures'}`, () => {
      const shop = useShop(driver, jit);
      for (const [name, scenario] of Object.entries(SCENARIOS)) describe(name, () => scenario(shop));
    });
  }
}
