import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { type InputOf, Morph } from 'class-morph';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { createFormControl } from 'react-hook-form';
import { SignUp } from '../fixtures/sign-up';

const resolver = standardSchemaResolver(Morph.standard(SignUp, { io: 'input' }));

/** `createFormControl` is `useForm` without a component. */
function formOf(defaultValues: InputOf<SignUp>) {
  return createFormControl<InputOf<SignUp>, unknown, SignUp>({ resolver, defaultValues });
}

describe('react-hook-form', () => {
  it('submits an instance', async () => {
    const submitted: SignUp[] = [];
    await formOf({ name: ' Ada ', age: 36, password: 'secret' }).handleSubmit(
      (value) => void submitted.push(value),
    )();
    assert.deepEqual(submitted, [Object.assign(new SignUp(), { name: 'Ada', age: 36, password: 'secret' })]);
  });

  it('shows an issue at its field', async () => {
    let message: string | undefined;
    await formOf({ name: 'Ada', age: 12, password: 'secret' }).handleSubmit(
      () => assert.fail('was submitted'),
      (errors) => void (message = errors.age?.message),
    )();
    assert.equal(message, 'must be at least 18');
  });

  it('infers the names of the fields from the resolver', () => {
    const form = createFormControl({ resolver, defaultValues: { name: 'Ada' } });
    assert.equal(form.getValues('name'), 'Ada');
    // @ts-expect-error There is no such field.
    assert.equal(form.getValues('nmae'), undefined);
    // @ts-expect-error A method is no field.
    assert.equal(form.getValues('initial'), undefined);
  });
});
