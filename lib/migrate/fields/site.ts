import type { FileEditor } from '../edit/file-editor';
import { Obstacle } from '../errors';
import type { Application } from '../source/application';
import type { Classes, SourceClass } from '../source/classes';
import type { Origins } from '../source/origins';
import type { Property } from '../source/properties';
import type { Usage } from '../usage';
import type { Access } from './access';
import type { Presence } from './presence';
import type { Shape } from './shapes';

/** What is known of the whole project. */
export interface Context {
  readonly origins: Origins;
  readonly classes: Classes;
  readonly application: Application;
  readonly usage: Usage;
  /** Whether a class is a Morph class once the command is done. */
  isMoved(target: SourceClass): boolean;
}

/** One property of one class, for which a field is to be written. */
export interface Site {
  readonly context: Context;
  readonly editor: FileEditor;
  readonly owner: SourceClass;
  readonly property: Property;
  readonly access: Access;
  readonly presence: Presence;
  readonly shape: Shape;
}

/** The source of each option, by its name. */
export type Options = Record<string, string | false | undefined>;

export function obstacleAt({ property }: Site, reason: string, edit: string): Obstacle {
  return new Obstacle(property.member.node.name, `${property.name} ${reason}`, edit);
}
