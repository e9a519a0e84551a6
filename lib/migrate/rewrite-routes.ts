import type * as TS from 'typescript';
import type { FileEditor } from './edit/file-editor';
import type { Application, Setup } from './source/application';
import { decoratorsOf } from './source/syntax';
import { ts } from './typescript';

function holderOf({ node }: Setup): TS.Node | undefined {
  return ts.isDecorator(node.parent) ? node.parent.parent : undefined;
}

/** Names the groups of each `@SerializeOptions` to Morph too. Gives those that it could not. */
export function nameGroupsOnRoutes(
  { routeSerializers }: Application,
  editorOf: (file: TS.SourceFile) => FileEditor | undefined,
): TS.Node[] {
  const grouped = new Set(routeSerializers.filter(({ options }) => options?.has('groups')).map(holderOf));
  return routeSerializers.flatMap((setup) => {
    const { node, options } = setup;
    const [holder, editor] = [holderOf(setup), editorOf(node.getSourceFile())];
    // A method's options replace its controller's, groups and all.
    const groups = options?.get('groups') ?? (holder && grouped.has(holder.parent) ? [] : undefined);
    if (options && groups === undefined) return [];
    if (!holder || !editor || !options) return [node];
    if (decoratorsOf(holder).some((each) => /\b(?:MorphInterceptor|Serialize)\(/.test(each.getText())))
      return [];
    const interceptor = `new ${editor.use('MorphInterceptor', 'class-morph/nestjs')}({ groups: ${editor.literal(groups, node)} })`;
    editor.decorate(
      holder,
      `${editor.use('UseInterceptors', '@nestjs/common')}(${interceptor})`,
      node.parent as TS.Decorator,
    );
    return [];
  });
}
