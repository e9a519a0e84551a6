import type { Reader } from '../engine/contract';
import { readerOf } from '../engine/readers';
import type { RunOptions } from '../issues/run';
import { BUILT_IN, checkCall, settingsOf } from '../morph/call-options';
import { PlanCache } from '../morph/plan-cache';
import type { Plan } from '../plan/model';
import { INPUT } from '../plan/modes';
import type { Schema } from '../schema/model';
import { schemaOf } from '../schema/schema-of';
import type { Class } from '../values/objects';
import { assignColumns, type Column, columnsByPosition } from './columns';
import { checkDeclaredDialect, CSV_OPTIONS, type Dialect, dialectOf } from './dialect';
import { HeaderMatcher } from './headers';
import type { AnyCsvOptions } from './options';
import { CSV_SOURCE } from './source';

/** The columns of a class in one direction. */
export interface Layout {
  readonly plan: Plan;
  readonly matcher: HeaderMatcher;
}

function layoutOf(plan: Plan): Layout {
  return { plan, matcher: new HeaderMatcher(assignColumns(plan)) };
}

const READ = new PlanCache({ mode: INPUT, source: CSV_SOURCE }, (plan) => ({
  ...layoutOf(plan),
  reader: readerOf(plan),
}));
const WRITTEN = new PlanCache({ mode: INPUT, source: CSV_SOURCE, io: 'output' }, layoutOf);

/** A class and the checked options of one call. Each direction is planned only when it is asked for. */
export class Call {
  readonly schema: Schema;
  readonly dialect: Dialect;
  readonly settings: RunOptions;

  constructor(
    readonly verb: string,
    private readonly target: Class,
    readonly options: AnyCsvOptions = {},
  ) {
    checkCall(verb, options, CSV_OPTIONS);
    this.schema = schemaOf(target);
    checkDeclaredDialect(this.schema);
    this.dialect = dialectOf(this.schema, options);
    this.settings = settingsOf(BUILT_IN.settings, options);
  }

  get read(): Layout & { readonly reader: Reader } {
    return READ.get(this.target, this.options);
  }

  get written(): Layout {
    return WRITTEN.get(this.target, this.options);
  }

  /** What the cells of a file without a header stand for. A gap between fields with a `column` is `undefined`. */
  get columnsByPosition(): (Column | undefined)[] {
    return columnsByPosition(this.read.matcher.columns, this.written.matcher.columns);
  }

  get headersByPosition(): string[] {
    return this.columnsByPosition.map((column) => column?.header ?? '');
  }
}
