import {
  Body,
  Controller,
  DefaultValuePipe,
  Get,
  ImATeapotException,
  Param,
  ParseBoolPipe,
  ParseDatePipe,
  ParseEnumPipe,
  ParseFloatPipe,
  ParseIntPipe,
  ParseUUIDPipe,
  Post,
  Query,
} from '@nestjs/common';
import { ADAPTERS, refusal, serve } from './support/server';

enum Level {
  Low = 1,
  High = 2,
}

@Controller()
class Routes {
  @Get('int/:id') int(@Param('id', ParseIntPipe) id: number) {
    return { id };
  }
  @Get('status/:id') status(@Param('id', new ParseIntPipe({ errorHttpStatusCode: 404 })) id: number) {
    return { id };
  }
  @Get('bare/:id') bare(@Param('id') id: number) {
    return { id };
  }
  @Get('query') query(
    @Query('size', new DefaultValuePipe(1), ParseFloatPipe) size: number,
    @Query('all', new ParseBoolPipe({ optional: true, exceptionFactory: () => new ImATeapotException() }))
    all: boolean,
    @Query('level', new ParseEnumPipe(Level, { optional: true })) level: Level,
    @Query('key', new ParseUUIDPipe({ optional: true })) key: string,
  ) {
    return { size, all, level, key };
  }
  @Get('date') date(@Query('since', new ParseDatePipe()) since: Date) {
    return { since };
  }
  @Post('body') body(@Body('count', ParseIntPipe) count: number) {
    return { count };
  }
}

describe.each(ADAPTERS)("a parameter with one of Nest's parse pipes, on %s", (adapter) => {
  const [before, after] = [serve([Routes], { adapter, morph: false }), serve([Routes], { adapter })];
  const chosen = serve([Routes], { adapter, morph: { errorHttpStatusCode: 422 } });

  it.each([
    ['/int/7', 200],
    ['/int/abc', 400],
    ['/int/1.5', 400],
    ['/int/%20', 400],
    ['/status/abc', 404],
    ['/query', 200],
    ['/query?size=big', 400],
    ['/query?size=1&size=2', 400],
    ['/query?all=banana', 418],
    ['/query?level=top', 400],
    ['/query?key=a&key=b', 400],
  ])('answers %s as it did without the module', async (path, status) => {
    const reply = await after.get(path);
    expect(reply).toEqual({ ...(await before.get(path)), status });
  });

  it('does so for a key of the body too', async () => {
    expect(await after.post('/body', { count: [] })).toEqual(await before.post('/body', { count: [] }));
  });

  it("leaves Morph's answer to a parameter of the same name that has no pipe", async () => {
    expect(refusal(await after.get('/bare/abc'))).toEqual(['id: invalid_type']);
  });

  it('still refuses what only Morph does', async () => {
    expect(refusal(await after.get('/date?since=room+1'))).toEqual(['since: invalid_type']);
  });

  it('gives the status that the application has chosen', async () => {
    expect((await chosen.get('/int/abc')).status).toBe(422);
  });
});
