export type { OrmAdapter, OrmRelation } from '../schema/orm-adapter';
export { mikroOrmAdapter } from './mikro-orm';
export { mongooseAdapter } from './mongoose';
export { objectId } from './object-id';
export { toPrisma, toPrismaAsync } from './prisma/to-prisma';
export { typeormAdapter } from './typeorm';
