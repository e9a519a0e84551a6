import type * as TS from 'typescript';
import { FileEditor } from './edit/file-editor';
import { Obstacle } from './errors';
import type { Context } from './fields/site';
import { ClassRewriter } from './rewrite-class';
import { nameGroupsOnRoutes } from './rewrite-routes';
import { Selection } from './selection';
import { Application } from './source/application';
import { Classes, type SourceClass } from './source/classes';
import { DecoratorReader } from './source/decorators';
import { Origins } from './source/origins';
import { type Project, type Remark, remarkOn } from './source/project';
import { callsNamed, propertiesOf } from './source/properties';
import { stepsFor } from './steps';
import { Usage } from './usage';

export interface LeftClass extends Remark {
  readonly edit: string;
}

export interface FileChange {
  readonly file: string;
  readonly before: string;
  readonly after: string;
}

/** What the command would do, and what it has to say. */
export interface Migration {
  readonly changes: readonly FileChange[];
  readonly moved: readonly string[];
  readonly left: readonly LeftClass[];
  readonly broken: readonly Remark[];
  /** What is still to be done by hand. */
  readonly steps: readonly Remark[];
  readonly needsModule: boolean;
}

type Editors = Map<TS.SourceFile, FileEditor>;

class Migrator {
  private readonly context: Context;
  private readonly selection: Selection;

  constructor(
    private readonly project: Project,
    private readonly isTrial: boolean,
  ) {
    const origins = new Origins(project.checker);
    const reader = new DecoratorReader(origins);
    const classes = new Classes(project.files, origins, reader);
    const application = new Application(project.files, classes, origins, reader);
    const usage = new Usage({ origins, classes, application });
    this.selection = new Selection(project, classes, application, usage);
    this.context = {
      origins,
      classes,
      application,
      usage,
      isMoved: (owner) => this.selection.isMoved(owner),
    };
  }

  run(): Migration {
    const { selection, project } = this;
    const { application } = this.context;
    const editors = this.rewriteClasses();
    const { moving } = selection;
    const hasGroups = moving
      .flatMap(propertiesOf)
      .some(({ transformers }) =>
        callsNamed(transformers, 'Expose').some((expose) => expose.option('groups') !== undefined),
      );
    const routes = hasGroups ? nameGroupsOnRoutes(application, (file) => this.editorOf(file, editors)) : [];
    const changes = [...editors].map(([{ fileName, text }, editor]) => ({
      file: fileName,
      before: text,
      after: editor.result(),
    }));
    return {
      changes: changes.filter(({ before, after }) => before !== after),
      moved: moving.map(({ name }) => name),
      left: [...selection.left.keys()]
        .filter(({ node }) => project.given.has(node.getSourceFile()))
        .map((owner) => this.describeLeft(owner)),
      broken: [...project.broken.values()],
      steps: moving.length > 0 ? stepsFor(this.context, moving, routes) : [],
      needsModule: moving.length > 0 && !application.hasMorphModule,
    };
  }

  private editorOf(file: TS.SourceFile, editors: Editors): FileEditor | undefined {
    const { given, broken } = this.project;
    if (!editors.has(file) && given.has(file) && !broken.has(file))
      editors.set(file, new FileEditor(file, this.context.origins, (other) => this.editorOf(other, editors)));
    return editors.get(file);
  }

  /** To leave one class changes what the others need, so all are written again until none fails. */
  private rewriteClasses(): Editors {
    const { selection, context } = this;
    const editors: Editors = new Map();
    const obstacles = new Map<SourceClass, Obstacle>();
    const keeping = selection.keepingDecorators;
    for (const owner of selection.moving) {
      const editor = this.editorOf(owner.node.getSourceFile(), editors) as FileEditor;
      try {
        new ClassRewriter(owner, editor, context, this.project.options).rewrite(
          this.isTrial || keeping.has(owner),
        );
      } catch (error) {
        if (!(error instanceof Obstacle)) throw error;
        obstacles.set(owner, error);
      }
    }
    if (obstacles.size === 0) return editors;
    selection.leave(obstacles);
    return this.rewriteClasses();
  }

  private describeLeft(owner: SourceClass): LeftClass {
    const { left, causes } = this.selection;
    const { node, reason, edit } = left.get(owner) as Obstacle;
    const cause = causes.get(owner);
    const first = cause && (left.get(cause) as Obstacle);
    return {
      ...remarkOn(
        (node as TS.NamedDeclaration).name && node === owner.node ? (owner.node.name as TS.Node) : node,
        `${owner.name}: ${reason}.`,
      ),
      edit: first ? `Move ${cause.name} first: ${first.reason}. ${first.edit}` : edit,
    };
  }
}

/** With `isTrial`, class-transformer's decorators stay, so that the old pipe can run beside Morph. */
export function planMigration(project: Project, isTrial: boolean): Migration {
  return new Migrator(project, isTrial).run();
}
