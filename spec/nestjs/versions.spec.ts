import * as common from '@nestjs/common';
import * as nestjs from 'class-morph/nestjs';
import { canCompile } from '../../lib/codegen/compile';

test('the generated engine is tested on Nest 12, and closures on Nest 11', () => {
  const { version } = jest.requireActual('@nestjs/core/package.json');
  expect(parseInt(version)).toBe(canCompile() ? 12 : 11);
  expect('StandardSchemaValidationPipe' in common).toBe(canCompile());
});

test('the entry point has four values', () => {
  expect(Object.keys(nestjs).sort()).toEqual(['MorphInterceptor', 'MorphModule', 'MorphPipe', 'Serialize']);
});
