import { Body, Controller, Post } from '@nestjs/common';
import { ApiHideProperty } from '@nestjs/swagger';
import { Enforce, Field } from 'class-morph';
import { documentOf } from '../support/swagger';

// In Swagger 11 the decorator does nothing at run time.
test('@ApiHideProperty hides a field', async () => {
  @Enforce()
  class Note {
    @Field('string') text!: string;
    @ApiHideProperty() @Field('string') trace!: string;
  }
  @Controller()
  class Notes {
    @Post() create(@Body() note: Note) {
      return note;
    }
  }
  expect((await documentOf([Notes])).components.schemas.Note).toEqual({
    type: 'object',
    properties: { text: { type: 'string' } },
    required: ['text'],
  });
});
