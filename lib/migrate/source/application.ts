import type * as TS from 'typescript';
import { ts } from '../typescript';
import { type Classes, MAPPED_TYPES, MAPPING_PACKAGES, type SourceClass } from './classes';
import type { Evaluator } from './evaluator';
import type { Origins } from './origins';
import { configuresSubclassedPipe } from './pipes';
import { returnedBy, returnedUnder, takenUnder } from './routes';
import { decoratorsOf, findAll } from './syntax';
import { Code, textsIn, type Value } from './values';

/** The options of one `ValidationPipe` or one serializer. `undefined` if they are not constants. */
export interface Setup {
  readonly node: TS.CallExpression | TS.NewExpression;
  readonly options: ReadonlyMap<string, Value> | undefined;
}

const TO_INSTANCE = ['plainToInstance', 'plainToClass', 'deserialize', 'deserializeArray'];
const FROM_INSTANCE = [
  'instanceToPlain',
  'classToPlain',
  'serialize',
  'instanceToInstance',
  'plainToClassFromExist',
];
const VALIDATIONS = ['validate', 'validateSync', 'validateOrReject'];
const REQUEST_PARTS = ['Body', 'Query', 'Param', 'Args', 'Payload', 'MessageBody'];

function usesSerializer(file: TS.SourceFile): boolean {
  return (
    file.statements.some(
      (statement) =>
        !ts.isImportDeclaration(statement) && statement.getText().includes('ClassSerializerInterceptor'),
    ) || /\bClassSerializerInterceptor\s+as\b/.test(file.text)
  );
}

function hasOption({ options }: Setup, name: string): boolean {
  return options?.get(name) !== undefined && options.get(name) !== false;
}

/** How the rest of the application uses its classes. */
export class Application {
  readonly pipes: Setup[] = [];
  /** Each `@SerializeOptions`. */
  readonly routeSerializers: Setup[] = [];
  /** Each `useGlobalInterceptors` that installs a `ClassSerializerInterceptor`. */
  readonly globalSerializers: TS.Node[] = [];
  /** The calls of class-transformer and class-validator that the program makes itself. */
  readonly directCalls: TS.Node[] = [];
  /** The classes that those calls may build or validate, and those that they may write. They need the old decorators. */
  readonly readDirectly = new Set<SourceClass>();
  readonly writtenDirectly = new Set<SourceClass>();
  readonly requests = new Set<SourceClass>();
  readonly queries = new Set<SourceClass>();
  /** The classes that a handler is seen to return. */
  readonly responses = new Set<SourceClass>();
  /** The classes that a mapped type is called on outside an `extends`. */
  readonly looselyMapped = new Map<SourceClass, TS.Node>();
  /** What `@Expose` must be on for a property to be sent: in every class, in those that use it, or in none. */
  needsExpose: 'always' | 'where used' | false = false;
  /** The classes for which a call or a route has said that. */
  readonly onlyExposed = new Set<SourceClass>();
  /** Those for which a call that builds them has. `Usage` adds them to the others, with their children. */
  readonly builtOnlyExposed = new Set<SourceClass>();
  /** The serializers whose options let only exposed properties through, and so nothing of a plain object. */
  readonly strictSerializers: TS.Node[] = [];
  /** The classes that the program's own calls build with `enableImplicitConversion`. */
  readonly convertedDirectly = new Set<SourceClass>();
  readonly hiddenPrefixes: string[] = [];
  /** Instances are turned into plain objects by class-transformer. */
  serializes = false;
  hasMorphModule = false;
  private isStartedHere = false;
  private takesAnyClass = false;
  private readonly passedAround = new Set<SourceClass>();

  constructor(
    files: readonly TS.SourceFile[],
    private readonly classes: Classes,
    private readonly origins: Origins,
    private readonly evaluator: Evaluator,
  ) {
    const isUse = (node: TS.Node): node is Setup['node'] =>
      ts.isCallExpression(node) || ts.isNewExpression(node);
    for (const file of files) {
      for (const node of findAll(file, isUse)) this.readCall(node);
      for (const node of findAll(file, ts.isParameter)) this.readParameter(node);
      for (const node of findAll(file, ts.isMethodDeclaration))
        for (const returned of returnedBy(node, classes, origins)) this.responses.add(returned);
      this.serializes ||= usesSerializer(file);
      this.isStartedHere ||= file.text.includes('NestFactory.create');
      this.hasMorphModule ||= file.text.includes('MorphModule');
    }
    if (this.takesAnyClass) for (const passed of this.passedAround) this.readDirectly.add(passed);
  }

  /** The whole application is seen, and has no serializer. So its responses were what `JSON.stringify` made of them. */
  get lacksSerializer(): boolean {
    return this.isStartedHere && !this.serializes;
  }

  /** Whether some pipe has this option. */
  somePipeHas(name: string): boolean {
    return this.pipes.some((pipe) => hasOption(pipe, name));
  }

  /** The classes that a pipe with this option is given, or `undefined` if one may be given any. */
  takenByPipesWith(name: string): SourceClass[] | undefined {
    const taken = this.pipes
      .filter((pipe) => hasOption(pipe, name))
      .map(({ node }) => takenUnder(node, this.classes, this.origins));
    return taken.includes(undefined) ? undefined : (taken as SourceClass[][]).flat();
  }

  /** Whether all pipes have it, among their own options or those for class-transformer. */
  everyPipeHas(name: string): boolean {
    const has = (options: Value | Setup['options']): boolean =>
      options instanceof Map && (options.get(name) === true || has(options.get('transformOptions')));
    return this.pipes.length > 0 && this.pipes.every(({ options }) => has(options));
  }

  /** Unless every pipe is seen to lack it, since to be wrong the other way would open properties to clients. */
  get whitelists(): boolean {
    return (
      this.pipes.length === 0 || this.somePipeHas('whitelist') || this.pipes.some(({ options }) => !options)
    );
  }

  private setupOf(node: Setup['node'], position: number): Setup {
    const given = node.arguments?.[position];
    const options = given ? this.evaluator.evaluate(given) : new Map<string, Value>();
    return { node, options: options instanceof Map ? options : undefined };
  }

  private readCall(node: Setup['node']): void {
    const origin = this.origins.originOf(node.expression);
    const [first] = node.arguments ?? [];
    if (
      ts.isPropertyAccessExpression(node.expression) &&
      node.expression.name.text === 'useGlobalInterceptors' &&
      node.getText().includes('ClassSerializerInterceptor')
    )
      this.globalSerializers.push(node);
    if (configuresSubclassedPipe(node, this.origins)) this.pipes.push(this.setupOf(node, 0));
    if (!origin) {
      for (const given of node.arguments ?? []) this.addNamed(given, this.passedAround);
      return;
    }
    const { package: from, name } = origin;
    if (from === '@nestjs/common') this.readNestCall(node, name);
    else if (from === 'class-morph' && name === 'defineSchema' && first) {
      const declared = this.classes.named(first);
      if (declared) declared.isMorph = true;
    } else if (MAPPING_PACKAGES.includes(from) && MAPPED_TYPES.includes(name)) {
      const sources = ts.findAncestor(node, ts.isHeritageClause) ? [] : (node.arguments ?? []);
      for (const source of sources.flatMap((each) => this.classes.named(each) ?? []))
        this.looselyMapped.set(source, node);
    } else if (first && from === 'class-transformer' && TO_INSTANCE.includes(name)) {
      this.directCalls.push(node);
      this.takesAnyClass = !this.addNamed(first, this.readDirectly) || this.takesAnyClass;
      const [setup, named] = [this.setupOf(node, 2), new Set<SourceClass>()];
      this.addNamed(first, named);
      this.readHiding(setup, [...named], this.builtOnlyExposed);
      if (hasOption(setup, 'enableImplicitConversion'))
        for (const each of named) this.convertedDirectly.add(each);
    } else if (first && from === 'class-transformer' && FROM_INSTANCE.includes(name)) {
      this.serializes = true;
      this.readInstanceCall(node, first, true);
      this.readHiding(this.setupOf(node, 1), this.classesOf(first));
    } else if (from === 'class-transformer' && name.startsWith('Transform') && name !== 'Transform') {
      // A method decorator such as TransformInstanceToPlain, which acts on whatever the method returns.
      this.readInstanceCall(node, node, true);
    } else if (first && from === 'class-validator' && VALIDATIONS.includes(name))
      this.readInstanceCall(node, first, false);
  }

  private readNestCall(node: Setup['node'], name: string): void {
    if (name === 'ValidationPipe') this.pipes.push(this.setupOf(node, 0));
    if (name === 'ClassSerializerInterceptor' && this.readHiding(this.setupOf(node, 1), 'always'))
      this.strictSerializers.push(node);
    if (name !== 'SerializeOptions' && name !== 'ParseArrayPipe') return;
    const setup = this.setupOf(node, 0);
    const named = setup.options?.get(name === 'ParseArrayPipe' ? 'items' : 'type');
    if (named instanceof Code && this.addNamed(named.node, this.readDirectly)) this.directCalls.push(node);
    if (name === 'ParseArrayPipe') return;
    this.routeSerializers.push(setup);
    if (!this.readHiding(setup, [])) return;
    this.strictSerializers.push(node);
    for (const returned of returnedUnder(node, this.classes, this.origins)) this.onlyExposed.add(returned);
  }

  private classesOf(node: TS.Node): SourceClass[] {
    return this.classes.within(this.origins.checker.getTypeAtLocation(node));
  }

  /** `reach` has the classes that the options act on, and is empty if those are not known. Says whether `@Expose` is needed. */
  private readHiding(
    { options }: Setup,
    reach: 'always' | readonly SourceClass[],
    marked = this.onlyExposed,
  ): boolean {
    this.hiddenPrefixes.push(...(textsIn(options?.get('excludePrefixes')) ?? []));
    if (options?.get('strategy') !== 'excludeAll' && options?.get('excludeExtraneousValues') !== true)
      return false;
    if (reach === 'always') this.needsExpose = reach;
    else if (reach.length === 0) this.needsExpose ||= 'where used';
    else for (const each of reach) marked.add(each);
    return true;
  }

  /** With `hides`, a secret may depend on the call, so a value of no known type may be of any class. */
  private readInstanceCall(node: TS.Node, instance: TS.Node, hides: boolean): void {
    const type = this.origins.checker.getTypeAtLocation(instance);
    const found = this.classes.within(type);
    const isOpen =
      instance === node ||
      type.flags &
        (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.TypeParameter | ts.TypeFlags.NonPrimitive);
    const isAny = found.length === 0 && isOpen;
    const reaches = (each: SourceClass): boolean =>
      found.includes(each) || (!!each.base && 'members' in each.base && reaches(each.base));
    this.directCalls.push(node);
    this.takesAnyClass ||= !!isAny && !hides;
    for (const each of this.classes.all)
      if ((isAny && hides) || reaches(each)) (hides ? this.writtenDirectly : this.readDirectly).add(each);
  }

  private addNamed(node: TS.Node, set: Set<SourceClass>): boolean {
    const named =
      ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) ? this.classes.named(node) : undefined;
    if (named) set.add(named);
    return named !== undefined;
  }

  /** Nest's decorators for a part of the request that this one is, or that it calls if it is the project's own. */
  private requestPartsOf(decorator: TS.Node, seen = new Set<TS.Node>()): string[] {
    const origin = this.origins.originOf(decorator);
    if (origin)
      return origin.package.startsWith('@nestjs/') && REQUEST_PARTS.includes(origin.name)
        ? [origin.name]
        : [];
    const declaration = this.origins.declarationOf(decorator);
    if (!declaration || seen.has(declaration)) return [];
    seen.add(declaration);
    return findAll(declaration, ts.isCallExpression).flatMap((call) =>
      this.requestPartsOf(call.expression, seen),
    );
  }

  private readParameter(node: TS.ParameterDeclaration): void {
    const parts = decoratorsOf(node).flatMap(({ expression }) =>
      this.requestPartsOf(ts.isCallExpression(expression) ? expression.expression : expression),
    );
    for (const taken of parts.length > 0 ? this.classesOf(node) : []) {
      this.requests.add(taken);
      if (parts.includes('Query') || parts.includes('Param')) this.queries.add(taken);
    }
  }
}
