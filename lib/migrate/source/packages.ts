import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Origin } from './origins';
import type { DecoratorCall } from './values';

type Kind = DecoratorCall['kind'];

const KINDS: Readonly<Record<string, Kind>> = {
  'class-validator': 'rule',
  '@nestjs/class-validator': 'unknown',
  'class-transformer': 'transformer',
  '@nestjs/class-transformer': 'unknown',
  'class-morph': 'morph',
};

function dependenciesOf(name: string, folder: string): string[] | undefined {
  const path = join(folder, 'node_modules', name, 'package.json');
  if (!existsSync(path))
    return dirname(folder) === folder ? undefined : dependenciesOf(name, dirname(folder));
  const manifest = JSON.parse(readFileSync(path, 'utf8')) as Record<string, object | undefined>;
  return Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
}

/** What a decorator of a package does to input and output. `undefined` for nothing, as with Swagger's or an ORM's. */
export function kindOf({ package: name, name: exported }: Origin, importer: string): Kind | undefined {
  if (Object.hasOwn(KINDS, name)) return KINDS[name];
  if (name.startsWith('@nestjs/')) return undefined;
  const looksLikeRule = /^(?:Is|Has|Max|Min)[A-Z]/.test(exported);
  const dependencies = dependenciesOf(name, dirname(importer));
  if (!dependencies) return looksLikeRule ? 'unknown' : undefined;
  const [validates, transforms] = ['class-validator', 'class-transformer'].map((each) =>
    dependencies.includes(each),
  );
  if (validates && looksLikeRule && !transforms) return 'rule';
  return validates || transforms ? 'unknown' : undefined;
}
