import { Body, Controller, Post } from '@nestjs/common';
import { ApiConsumes } from '@nestjs/swagger';
import { Field, ListOf } from 'class-morph';
import { documentOf } from '../support/swagger';

class Scan {
  @Field('offsetDatetime') at!: string;
  @Field('bytes') digest!: Uint8Array;
  @Field('file') cover!: File;
  @ListOf('file') pages!: File[];
}

@Controller()
class Scans {
  @Post() @ApiConsumes('multipart/form-data') create(@Body() scan: Scan) {
    return scan.at;
  }
}

it('Swagger shows files as uploads, and bytes and an offsetDatetime as text', async () => {
  const { paths, components } = await documentOf([Scans]);
  const { $ref } = paths['/'].post.requestBody.content['multipart/form-data'].schema;
  expect(components.schemas[$ref.split('/').pop()].properties).toMatchObject({
    at: { type: 'string', format: 'date-time' },
    digest: { type: 'string', pattern: expect.any(String) },
    cover: { type: 'string', format: 'binary' },
    pages: { type: 'array', items: { type: 'string', format: 'binary' } },
  });
});
