import { checkOptions } from '../issues/option-checks';
import { checkAll, throwSchemaError, unknownName, within } from '../issues/schema-errors';
import { fits } from '../rules/class-validator/fit';
import { type Entry, isOverridden, ownEntries } from '../rules/class-validator/store';
import { type Class, definedIn, extendsClass, lineageOf, toList } from '../values/objects';
import { Declarations, declarationsOf, type Derivation } from './declarations';
import { CHECK_OPTIONS, SCHEMA_OPTIONS } from './option-tables';
import { intersectFields } from './intersect';
import type { Check, Field, Schema } from './model';
import type { SchemaOptions } from './options';
import { resolveField, TAG_DECLARATION } from './resolve-field';

/** The fields, checks and options of a class, gathered from its oldest ancestor down. */
export class Members {
  readonly fields = new Map<string, Field>();
  checks: Check[] = [];
  options: SchemaOptions = {};
  /** The class-validator decorators written on the lineage itself. */
  private readonly entries: Entry[] = [];
  private isPatch = false;

  constructor(
    private readonly target: Class,
    private readonly name: string,
    private readonly schemaOf: (source: Class) => Schema,
  ) {
    checkAll(lineageOf(target).map((ancestor) => () => this.addClass(ancestor)));
  }

  private addClass(owner: Class): void {
    const own = declarationsOf(owner) ?? new Declarations();
    own.sealed = true;
    if (!own.derivation?.hasCopiedConstraints) this.entries.push(...ownEntries(owner));
    if (own.derivation) this.addDerived(own.derivation);
    checkAll([
      () => within(this.name, () => this.addOptions(own.options, owner)),
      ...own.fields.map(
        ([property, declaration], index) =>
          () =>
            within(`${this.name}.${property}`, () => {
              if (own.fields.findIndex(([other]) => other === property) < index)
                throwSchemaError('it is declared twice. Keep one declaration.');
              const field = this.withDerivedEntries(
                resolveField(declaration, owner, property, own.enforcesAll),
              );
              this.fields.set(property, this.isPatch ? { ...field, inPatch: true } : field);
            }),
      ),
      ...own.checks.map(
        (check) => () =>
          within(`${this.name}.${check.name}`, () => {
            checkOptions(check.options, CHECK_OPTIONS);
            this.addCheck({ ...check, owner, partial: false });
          }),
      ),
    ]);
    for (const property of own.enforced)
      within(`${this.name}: @Enforce`, () => this.enforce(property, owner));
  }

  /** A field that replaces a derived one keeps its class-validator decorators, as it does in a plain subclass. */
  private withDerivedEntries(field: Field): Field {
    const replaced = this.fields.get(field.property);
    const kept = (replaced?.constraints ?? [])
      .filter((entry) => !entry.isOption && fits(entry, field.type))
      .map((entry): Entry => (replaced?.partial ? { ...entry, inPatch: true } : entry));
    return kept.length > 0 ? { ...field, constraints: [...field.constraints, ...kept] } : field;
  }

  private addOptions(options: SchemaOptions, owner: Class): void {
    checkOptions(options, SCHEMA_OPTIONS);
    this.options = { ...this.options, ...options };
    if (options.discriminator) this.addTag(options.discriminator.field, owner);
  }

  /** A discriminator need not be declared as a field too. A declaration, which comes next, replaces this one. */
  private addTag(property: string, owner: Class): void {
    if (!this.fields.has(property))
      this.fields.set(property, resolveField(TAG_DECLARATION, owner, property, false));
  }

  private addCheck(check: Check): void {
    const overrides = ({ name, owner }: Check): boolean =>
      name === check.name && !name.startsWith('#') && extendsClass(check.owner, owner);
    this.checks = [...this.checks.filter((other) => !overrides(other)), check];
  }

  private enforce(property: string, owner: Class): void {
    const field = this.fields.get(property) ?? unknownName('field', property, [...this.fields.keys()]);
    if (field.owner === owner && field.options.optional)
      throwSchemaError(`"${property}" is also optional. Remove one of the two.`);
    this.fields.set(property, { ...field, enforced: 'named', partial: false });
  }

  private addDerived({ sources, partial, shallow, keeps, check: checkNames }: Derivation): void {
    checkNames?.();
    const schemas = sources.map(this.schemaOf);
    const [{ target: source }] = schemas;
    const single = schemas.length === 1;
    this.isPatch ||= partial || (single && schemas[0].fields.some((field) => field.partial));
    for (const field of single ? schemas[0].fields : within(this.name, () => intersectFields(schemas))) {
      const present = this.fields.get(field.property);
      // A variant is derived on top of its derived base, and replaces only what the variant itself replaced.
      const stands = present && (present.owner === field.owner || !extendsClass(source, present.owner));
      if (keeps(field.property) && !stands)
        this.fields.set(field.property, {
          ...field,
          partial: partial || field.partial,
          shallow: partial ? shallow : field.shallow,
        });
    }
    for (const check of schemas.flatMap(({ checks }) => checks)) {
      const { path, needs = [] } = check.options;
      const lacksField = [...toList(path), ...needs].some((property) => !keeps(property));
      this.addCheck({ ...check, partial: partial || check.partial || lacksField });
    }
    const { naming, unknownKeys, coerce, stopAtFirst, compat, accessor, orm, namespaces, csv } =
      Object.assign({}, ...schemas.map(({ options }) => definedIn(options))) as SchemaOptions;
    const sharedNaming = schemas.every(({ options }) => options.naming === naming) ? naming : undefined;
    this.options = {
      naming: sharedNaming,
      unknownKeys,
      coerce,
      stopAtFirst,
      compat,
      accessor,
      orm,
      namespaces,
      csv,
      ...definedIn(this.options),
    };
  }

  /** The fields with their class-validator decorators. A subclass that declares a field again keeps those. */
  withEntries(): Field[] {
    const stray = this.entries.find(({ propertyName }) => !this.fields.has(propertyName));
    if (stray) {
      throwSchemaError(
        `${this.name}.${stray.propertyName}: it has a class-validator decorator but is no field, so it would never be read or checked. Add @Field.`,
      );
    }
    const own = this.options.compat ? ownEntries(this.target) : [];
    return [...this.fields.values()].map((field) => ({
      ...field,
      constraints: [
        ...field.constraints,
        ...this.entries.filter(({ propertyName }) => propertyName === field.property),
      ].filter((entry) => !isOverridden(entry, own)),
    }));
  }
}
