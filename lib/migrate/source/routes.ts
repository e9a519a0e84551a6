import type * as TS from 'typescript';
import { ts } from '../typescript';
import type { Classes, SourceClass } from './classes';
import type { Origins } from './origins';
import { decoratorsOf, findAll } from './syntax';

// Which classes a pipe or a serializer meets, if it stands in the decorator of a controller, a method or a parameter.

function holderOf(node: TS.Node): TS.Node | undefined {
  return ts.findAncestor(node, ts.isDecorator)?.parent;
}

/** Whether all of its routes are in its own body. Any other class, such as a module, may pass a pipe on. */
function isLoneController(holder: TS.ClassLikeDeclaration, classes: Classes): boolean {
  const isController = decoratorsOf(holder).some(({ expression }) =>
    expression.getText().startsWith('Controller('),
  );
  const isExtended = classes.all.some(
    ({ base }) => base !== undefined && 'members' in base && base.node === holder,
  );
  const inherits = holder.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  return isController && !isExtended && !inherits;
}

/** The classes of the parameters that a pipe is given, or `undefined` if it may be given any. */
export function takenUnder(pipe: TS.Node, classes: Classes, { checker }: Origins): SourceClass[] | undefined {
  const holder = holderOf(pipe);
  if (!holder || (ts.isClassLike(holder) && !isLoneController(holder, classes))) return undefined;
  const parameters = ts.isParameter(holder) ? [holder] : findAll(holder, ts.isParameter);
  const types = parameters.map((parameter) => checker.getTypeAtLocation(parameter));
  return types.some(({ flags }) => flags & ts.TypeFlags.TypeParameter)
    ? undefined
    : types.flatMap((type) => classes.within(type));
}

/** The classes that a method is seen to return, if it has a decorator and so may be a route. */
export function returnedBy(member: TS.Node, classes: Classes, { checker }: Origins): SourceClass[] {
  const isRoute = ts.isMethodDeclaration(member) && decoratorsOf(member).length > 0;
  const signature = isRoute ? checker.getSignatureFromDeclaration(member) : undefined;
  return signature ? classes.within(signature.getReturnType()) : [];
}

/** The same for the routes under a serializer's options. */
export function returnedUnder(options: TS.Node, classes: Classes, origins: Origins): SourceClass[] {
  const holder = holderOf(options);
  const members = !holder ? [] : ts.isClassLike(holder) ? [...holder.members] : [holder];
  return members.flatMap((member) => returnedBy(member, classes, origins));
}
