import { Body, Controller, Get, Patch, Post, Query, UploadedFile, UseInterceptors } from '@nestjs/common';
import { FileInterceptor } from '@nestjs/platform-express';
import { ApiBody, ApiConsumes, ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { Enforce, Field, PartialType, PickType } from 'class-morph';
import { serve } from '../support/server';
import { ref } from '../support/swagger';
import { documentIn, faultsOf } from './support';

class Upload {
  @Enforce() @Field('string') title!: string;
  @ApiProperty({ type: 'string', format: 'binary' }) file!: unknown;
  @ApiPropertyOptional({ format: 'binary', name: 'cover_image' }) cover?: object;
  @ApiPropertyOptional({ type: String, format: 'binary', isArray: true }) pages?: unknown[];
  @ApiPropertyOptional({ type: 'array', items: { type: 'file' } }) scans?: unknown[];
  @ApiProperty() forgotten!: string;
}
class UploadPatch extends PartialType(Upload) {}
class Title extends PickType(Upload, ['title']) {}

@Controller()
class Uploads {
  @Post()
  @ApiConsumes('multipart/form-data')
  @UseInterceptors(FileInterceptor('file'))
  create(@Body() { title }: Upload, @UploadedFile() file: { size: number }) {
    return { title, size: file.size };
  }
  @Post('stated') @ApiConsumes('multipart/form-data') @ApiBody({ type: Upload }) stated() {}
  @Patch() update(@Body() patch: UploadPatch) {
    return patch;
  }
  @Patch('title') rename(@Body() title: Title) {
    return title;
  }
  @Get() find(@Query() query: Upload) {
    return query;
  }
}

const FILE = { type: 'string', format: 'binary' };
const FILES = { type: 'array', items: FILE };
const properties = { title: { type: 'string' }, file: FILE, cover_image: FILE, pages: FILES, scans: FILES };
const client = serve([Uploads]);
let document: any;
beforeAll(async () => {
  document = await documentIn('3.0', [Uploads]);
});

test('a multipart body shows its files, as they are sent', async () => {
  const body = new FormData();
  body.set('title', 'Map');
  body.set('file', new Blob(['abc']), 'map.txt');
  expect((await client.fetch('/', { method: 'POST', body })).body).toEqual({ title: 'Map', size: 3 });
  for (const path of ['/', '/stated'])
    expect(document.paths[path].post.requestBody.content).toEqual({
      'multipart/form-data': { schema: ref('Upload') },
    });
  expect(document.components.schemas.Upload).toEqual({
    type: 'object',
    properties,
    required: ['title', 'file'],
  });
  expect(faultsOf(document)).toEqual([]);
});

test('a derived class has the files that it keeps', () => {
  expect(document.components.schemas.UploadPatch).toEqual({ type: 'object', properties });
  expect(Object.keys(document.components.schemas.Title.properties)).toEqual(['title']);
});

test('a query has no files', () => {
  expect(document.paths['/'].get.parameters.map(({ name }) => name)).toEqual(['title']);
});
