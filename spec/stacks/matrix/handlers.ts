// Makes a controller, gateway or resolver with a handler for each way out.
import { type Type, UseInterceptors } from '@nestjs/common';
import { Serialize } from 'class-morph/nestjs';
import { injectable } from './interceptors';
import type { LocalChain } from './layouts';
import type { Model } from './models';
import type { Way } from './ways';

export interface Routing {
  owner(group: string): ClassDecorator;
  handler(route: string, way: Way, model: Model): MethodDecorator;
}

export const groupOf = (chain: number) => `chain${chain}`;
export const routeOf = (chain: number, way: Way) => `${groupOf(chain)}_${way.name.replace(/\W+/g, '_')}`;

export function typeOf({ shape }: Way, model: Model) {
  return shape === 'list'
    ? ([model.Account] as [Model['Account']])
    : shape === 'page'
      ? model.Page
      : model.Account;
}

export function handlersOf(
  routing: Routing,
  ways: Way[],
  model: Model,
  chain: LocalChain,
  index: number,
): Type {
  class Handlers {}
  const classes = chain.kinds.map((kind) => injectable(kind, chain.place === 'request-scoped method'));
  const intercepted = classes.length > 0 ? [UseInterceptors(...classes)] : [];

  for (const way of ways) {
    const route = routeOf(index, way);
    const serialized = (side: Way['serialize']) =>
      model.isMorph && way.serialize === side ? [Serialize(typeOf(way, model)) as MethodDecorator] : [];
    // From the top down, as they would stand in the source.
    const decorators = [
      routing.handler(route, way, model),
      ...(way.decorators ?? []),
      ...serialized('inside'),
      ...(chain.place === 'class' ? [] : intercepted),
      ...serialized('outside'),
      Reflect.metadata('design:paramtypes', way.parameter ? [Object] : []),
    ];
    const method = {
      value: (parameter: unknown) => way.send(model, parameter),
      writable: true,
      configurable: true,
    };
    Object.defineProperty(method.value, 'name', { value: route });
    Object.defineProperty(Handlers.prototype, route, method);
    way.parameter?.(Handlers.prototype, route, 0);
    Object.defineProperty(
      Handlers.prototype,
      route,
      Reflect.decorate(decorators, Handlers.prototype, route, method),
    );
  }

  Reflect.decorate(
    [routing.owner(groupOf(index)), ...(chain.place === 'class' ? intercepted : [])],
    Handlers,
  );
  return Handlers;
}
