import type { Type } from '@nestjs/common';
import type { Application } from '../../support/application';
import type { Routing } from '../handlers';
import type { Way } from '../ways';

export interface Server {
  /** All that the client receives. */
  ask(chain: number, way: Way): Promise<unknown>;
  close(): Promise<void>;
}

export interface Transport extends Routing {
  name: string;
  ways: Way[];
  /** It pipes a returned stream into the socket, which takes no objects. */
  pipesStreams?: boolean;
  serve(application: Application, handlers: Type[]): Promise<Server>;
}
