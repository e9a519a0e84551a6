import type * as TS from 'typescript';
import { exposedName } from './fields/access';
import type { Context } from './fields/site';
import { Transform } from './fields/transforms';
import type { SourceClass } from './source/classes';
import { type Remark, remarkOn } from './source/project';
import { actsOn, callsNamed, propertiesOf } from './source/properties';
import { specifierOf } from './source/origins';
import { findAll } from './source/syntax';
import { ts } from './typescript';

// What the command leaves to be done by hand.

function forPipes({ application: { pipes, hasMorphModule } }: Context): Remark[] {
  const textFor = (options: ReadonlyMap<string, unknown> | undefined): string => {
    if (!options)
      return 'The options of this ValidationPipe are not constants, so whitelist was assumed and no other.';
    return options.has('groups')
      ? 'Replace this ValidationPipe by new MorphPipe({ groups }).'
      : 'Make this ValidationPipe the fallback of MorphModule, or remove it.';
  };
  return pipes
    .filter(({ node }) => !hasMorphModule || !/\b(?:fallback|pipe)\s*:/.test(node.parent.getText()))
    .map(({ node, options }) => remarkOn(node, textFor(options)));
}

/** A `@Transform` that fills a response in the program's own `plainToInstance` has no field option to stand for it yet. */
function forOwnCalls({ usage, application }: Context, moved: readonly SourceClass[]): Remark[] {
  const calls = application.directCalls.map((node) =>
    remarkOn(
      node,
      /^new ParseArrayPipe\b/.test(node.getText())
        ? 'If the class of its items was moved, replace this pipe by new MorphPipe([Class]).'
        : 'This call reads the old decorators, so its classes keep them. Replace it by Morph.cast for input, or by Morph.dump(row, { schema }) for a response. A dump is a plain object, and takes no null.',
    ),
  );
  const fillers = moved
    .filter((owner) => usage.readDirectly.has(owner) && !application.serializes && !usage.takesInput(owner))
    .flatMap((owner) => owner.members.map((member) => ({ owner, member })))
    .flatMap(({ owner, member }) => {
      const transforms = callsNamed(member.calls, 'Transform').filter((call) => actsOn(call, 'input'));
      const option = transforms.some((call) => new Transform(call).uses.includes('obj'))
        ? 'compute'
        : 'serialize';
      const text = `${owner.name}.${member.name}: its @Transform runs only in such a call. Before you replace that, write it as the option "${option}".`;
      const name = callsNamed(member.calls, 'Expose')[0]?.option('name');
      if (transforms.length > 0) return [remarkOn(member.node.name, text)];
      const finding = `${owner.name}.${member.name}: only such a call finds it under "${name as string}". Before you replace that, give it the option "compute" to read that key.`;
      return typeof name === 'string' && name !== member.name ? [remarkOn(member.node.name, finding)] : [];
    });
  return [...calls, ...fillers];
}

/** Morph has one name for a field, where an application without a serializer read one and sent another. */
function forRenamedResponses({ usage, application }: Context, moved: readonly SourceClass[]): Remark[] {
  const sent = moved.filter(
    (owner) => application.lacksSerializer && usage.responses.has(owner) && !usage.readDirectly.has(owner),
  );
  return sent.flatMap((owner) =>
    propertiesOf(owner)
      .filter((property) => exposedName(property) !== undefined)
      .map((property) =>
        remarkOn(
          property.member.node.name,
          `${owner.name}.${property.name} is now sent as "${exposedName(property)}", which no serializer did before. To keep the old name, return Morph.toPlain(instance).`,
        ),
      ),
  );
}

/** A type that cannot be found makes a free-form field, which checks less. */
function forMissingTypes({ origins }: Context, moved: readonly SourceClass[]): Remark[] {
  const byModule = new Map<string, TS.Node>();
  for (const { node } of moved.flatMap(({ members }) => members)) {
    for (const name of node.type ? findAll(node.type, ts.isIdentifier) : []) {
      const symbol = origins.symbolOf(name);
      const specifier = symbol?.declarations?.[0] && specifierOf(symbol.declarations[0]);
      if (specifier && !origins.resolve(symbol).declarations) byModule.set(specifier.text, name);
    }
  }
  return [...byModule].map(([module, node]) =>
    remarkOn(
      node,
      `The types of "${module}" were not found, so fields may be looser than they could be. Install or generate them before --write.`,
    ),
  );
}

/** `routes` are the `@SerializeOptions` whose groups could not be named to Morph. */
export function stepsFor(
  context: Context,
  moved: readonly SourceClass[],
  routes: readonly TS.Node[],
): Remark[] {
  return [
    ...forMissingTypes(context, moved),
    ...forPipes(context),
    ...context.application.globalSerializers.map((node) =>
      remarkOn(
        node,
        'Provide these interceptors as APP_INTERCEPTOR of the root module instead, all of them and in this order.',
      ),
    ),
    ...context.application.strictSerializers.map((node) =>
      remarkOn(
        node,
        'These options send only what has @Expose, and so would empty what Morph has written. Give each of their routes @Serialize(Class) for what it returns, and then remove "strategy" and "excludeExtraneousValues".',
      ),
    ),
    ...routes.map((node) =>
      remarkOn(node, 'Name these groups to Morph too: @UseInterceptors(new MorphInterceptor({ groups })).'),
    ),
    ...forRenamedResponses(context, moved),
    ...forOwnCalls(context, moved),
  ];
}
