// No sandbox holds back what a setter does at module level, so an update without a check must not run one twice.
import { Check, Enforce, Field, Morph } from 'class-morph';
import { EventEmitter } from 'node:events';
import { brief } from '../support/issues';

const bus = new EventEmitter();
let heard: string[] = [];
let last = 0;
bus.on('change', (name) => heard.push(name));
beforeEach(() => ([heard, last] = [[], 0]));

class Named {
  @Field('string', { minLength: 1 }) slug = 'a';
  protected held = 'a';
}

class Emitting extends Named {
  @Field('string') get name() {
    return this.held;
  }
  set name(name) {
    this.slug = this.held = name;
    bus.emit('change', name);
  }
}

class Counting extends Named {
  @Field('string') get name() {
    return this.held;
  }
  set name(name) {
    this.slug = this.held = name;
    this.count();
  }
  private count() {
    last += 1;
  }
}

class Saving extends Named {
  @Field('string') get name() {
    return this.held;
  }
  set name(name) {
    this.slug = this.held = name;
    void this.save();
  }
  async save() {
    heard.push('saved');
  }
}

class Mailer {
  notify(name: string) {
    heard.push(name);
  }
}

class Mailing extends Named {
  mailer = new Mailer();
  @Field('string') get name() {
    return this.held;
  }
  set name(name) {
    this.slug = this.held = name;
    this.mailer.notify(name);
  }
}

class Private extends Named {
  #name = 'a';
  @Field('string') get name() {
    return this.#name;
  }
  set name(name) {
    this.slug = this.#name = name;
    this.#tell();
  }
  #tell() {
    bus.emit('change', this.#name);
  }
}

class Numbered extends Named {
  id = ++last;
  #name = 'a';
  @Field('string') get name() {
    return this.#name;
  }
  set name(name) {
    this.slug = this.#name = name;
  }
}

it.each([Emitting, Counting, Saving, Mailing, Private, Numbered])(
  'an update of %p has the effect of one assignment',
  (Kind) => {
    Object.assign(new Kind(), { name: 'b' });
    const byHand = [heard, last];
    expect(heard.length + last).toBe(1);
    [heard, last] = [[], 0];
    expect(Morph.update(new Kind(), { name: 'b' }).slug).toBe('b');
    expect([heard, last]).toEqual(byHand);
  },
);

it('a command to a helper does not keep the other fields from being judged', () => {
  expect([brief(Morph.tryUpdate(new Mailing(), { name: '' })), heard]).toEqual([['slug: too_small'], []]);
});

it('merge makes its copy without that command', () => {
  const original = new Mailing();
  const copy = Morph.merge(original, { name: 'b' });
  expect([copy.slug, copy.mailer === original.mailer, original.slug, heard]).toEqual(['b', true, 'a', []]);
});

class Slugs {
  log = console;
  of(title: string) {
    return title.toLowerCase();
  }
}

class ArrowSlugs {
  of = (title: string) => title.toLowerCase();
}

describe.each([
  ['a plain object', { of: (title: string) => title.toLowerCase() }],
  ['a service that holds a logger', new Slugs()],
  ['an arrow function', new ArrowSlugs()],
])('a setter that asks %s for a value', (_, slugs) => {
  class Post {
    slugs = slugs;
    private held = 'A';
    @Field('string') get title() {
      return this.held;
    }
    set title(title) {
      this.held = title;
      this.slug = this.slugs.of(title);
    }
    @Enforce() @Field('string') slug = 'a';
    @Check() isFree() {
      return this.slug !== 'admin' && this.slug.length > 0;
    }
  }

  it('gets its answer in a preview and in a merge', () => {
    expect(brief(Morph.tryUpdate(new Post(), { title: 'Admin' }))).toEqual([': invalid']);
    for (const verb of [Morph.update, Morph.merge])
      expect(verb(new Post(), { title: 'News' }).slug).toBe('news');
  });
});

it('a getter that keeps its result is not read before the update', () => {
  class Line {
    private kept?: number;
    @Field('integer') count = 1;
    @Field('integer', { max: 50 }) get total() {
      return (this.kept ??= this.count * 10);
    }
  }
  expect(brief(Morph.tryUpdate(new Line(), { count: 6 }))).toEqual(['total: too_big']);
  for (const verb of [Morph.update, Morph.merge]) expect(verb(new Line(), { count: 3 }).total).toBe(30);
});
