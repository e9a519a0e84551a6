import { plansFrom } from '../../output/json-schema/reach';
import type { Plan } from '../../plan/model';
import { groupsOf } from '../../plan/inclusion';
import { declarationsOf, isDeclared } from '../../schema/declarations';
import type { Field, Schema } from '../../schema/model';
import { type Class, type Dictionary, lineageOf } from '../../values/objects';
import { isOwnClass, labelOf } from '../input/handling';
import { type Decoration, decorationFinder } from '../internals/class-transformer';
import { heedOldDecorators } from '../output/old-classes';
import { common, NEST } from '../nest';
import { planOf, watchPlans } from '../plans';
import { statedFiles } from '../swagger/files';
import { isHidden as isHiddenFromSwagger, statedProperties } from '../swagger/internals';
import { isInput } from '../swagger/names';
import { lacksGlobalPipe } from './gateways';
import { type Handler, returnedClassOf } from './handlers';
import type { Reviewed } from './review';

const INSTEAD: Readonly<Record<string, string>> = {
  Exclude: 'To hide a field, give it writeOnly: true, or no @Field',
  Expose: 'Use @Field with "from" or "groups"',
  Transform: 'Use the field option "parse", "transform" or "serialize"',
  Type: 'Use @HasOne, @HasMany or the type of @Field',
};

function isHidden(field: Pick<Field, 'options'>): boolean {
  return field.options.writeOnly === true || groupsOf(field as Field, 'output') !== undefined;
}

/** The class that a class inherits from or is derived from, and that hides this property. */
function hiderOf(target: Class, property: string): Class | undefined {
  for (const ancestor of lineageOf(target)) {
    const { fields = [], derivation } = declarationsOf(ancestor) ?? {};
    if (fields.some(([name, declaration]) => name === property && isHidden(declaration))) return ancestor;
    const sources = derivation?.keeps(property) ? derivation.sources : [];
    const found = sources.map((source) => hiderOf(source, property)).find(Boolean);
    if (found) return found;
  }
  return undefined;
}

/** Logs what works, but looks like a mistake. Each warning is given once. */
export class Warnings {
  private readonly logger = new common.Logger('MorphModule');
  private readonly given = new Set<string>();
  private decorationsOf: (target: Class) => Decoration[] = () => [];
  private stopWatching: (() => void) | undefined;

  warn(message: string): void {
    if (!this.given.has(message)) this.logger.warn(message);
    this.given.add(message);
  }

  async review(handlers: readonly Reviewed[]): Promise<void> {
    this.decorationsOf = await decorationFinder();
    await heedOldDecorators();
    const plans = new Set<Plan>();
    for (const { handler, inputs, output, outputSettings } of handlers) {
      const returned = returnedClassOf(handler);
      const written = output?.plan ?? (returned && planOf(returned, 'output', outputSettings));
      for (const plan of [written, ...inputs.map((input) => input.plan)]) if (plan) plans.add(plan);
      this.reviewHandler(handler, written?.schema.target);
    }
    for (const plan of plansFrom(plans)) this.reviewPlan(plan);
    // What an async handler returns is known only when it does.
    this.stopWatching = watchPlans((plan) => this.reviewPlan(plan));
  }

  stop(): void {
    this.stopWatching?.();
  }

  private reviewHandler(handler: Handler, written: Class | undefined): void {
    const { owner, name, method, parameters } = handler;
    const place = `${owner.name}.${name}`;
    const options = (Reflect.getMetadata(NEST.serializeOptions, method) ??
      Reflect.getMetadata(NEST.serializeOptions, owner)) as Dictionary | undefined;
    const target =
      typeof options?.type === 'function' && isDeclared(options.type as Class)
        ? (options.type as Class)
        : written;
    if (options && target)
      this.warn(
        `${place}: @SerializeOptions does not act on the Morph class ${target.name}. Use @Serialize(${target.name}, options).`,
      );
    for (const { metadata, pipes, ownPipes } of parameters) {
      const { type, data, metatype, schema } = metadata;
      if (isOwnClass(metatype) && pipes.length === 0 && lacksGlobalPipe(handler))
        this.warn(
          `${place}: Nest 11 gives a gateway no global pipe, so the fallback does not check ${metatype.name}. Put your ValidationPipe on the gateway with @UsePipes, or declare the fields with @Field.`,
        );
      if (type !== 'body' && data && !schema && ownPipes.length === 0 && (metatype ?? Object) === Object)
        this.warn(
          `${place}: ${labelOf(metadata)}: the compiler erased its type, so it arrives unchecked. Write a plain type, as in "page: number = 1", or name one: new MorphPipe(Number). To take it as it comes, use new MorphPipe(Object).`,
        );
    }
  }

  private reviewPlan(plan: Plan): void {
    const { target, name, fields } = plan.schema;
    this.reviewClass(plan.schema);
    for (const property of isInput(plan) ? [] : statedProperties(target))
      if (
        !fields.some((field) => field.property === property) &&
        !statedFiles(target).has(property) &&
        !isHiddenFromSwagger(target, property)
      )
        this.warn(
          `${name}.${property} has @ApiProperty and no @Field, so Swagger shows it and Morph does not send it. If clients may see it, declare it with @Field. Otherwise remove @ApiProperty.`,
        );
  }

  private reviewClass({ target, name, fields }: Schema): void {
    for (const { name: decorator, property } of this.decorationsOf(target))
      this.warn(
        `${name}${property ? `.${property}` : ''}: Morph does not read class-transformer's @${decorator}. ${INSTEAD[decorator]}.`,
      );
    if (Reflect.hasMetadata(NEST.serializeOptions, target))
      this.warn(
        `${name}: @SerializeOptions does not act on a Morph class. Use @Serialize(${name}, options) on the handler.`,
      );
    for (const field of fields) {
      const hider =
        isHidden(field) || field.options.writeOnly === false ? undefined : hiderOf(target, field.property);
      if (hider)
        this.warn(
          `${name}.${field.property} is hidden in ${hider.name}, but declared again without that, so it is sent. Repeat "writeOnly" or "groups", or write writeOnly: false if you mean it.`,
        );
    }
  }
}
