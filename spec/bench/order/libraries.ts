import { load } from '../catalogue';

export const morph = (): typeof import('./morph') => load('./order/morph');
export const zod = (): typeof import('./zod') => load('./order/zod');
export const sury = (): typeof import('./sury') => load('./order/sury');
export const transformer = (): typeof import('./transformer') => load('./order/transformer');
export const valibot = (): typeof import('./valibot') => load('./order/valibot');
export const arktype = (): typeof import('./arktype') => load('./order/arktype');
export const byHand = (): typeof import('./by-hand') => load('./order/by-hand');
