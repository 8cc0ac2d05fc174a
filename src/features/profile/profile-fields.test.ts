import { expect, test } from 'vitest';
import { profileFields } from './profile-fields.ts';

const valuesOf = (claims) =>
  Object.fromEntries(profileFields(claims).map(({ label, value }) => [label, value]));

test('reads a field from the claims, else from params, and only as text', () => {
  const claims = { company: 'Acme', title: { html: 'x' }, params: { company: 'Other', department: 'Sales' } };
  expect(valuesOf(claims)).toMatchObject({ Company: 'Acme', Department: 'Sales', Title: undefined });
});

test('the username falls back to the email, then to the subject', () => {
  expect(valuesOf({ sub: '1', email: 'a@acme.example', preferred_username: 'a' }).Username).toBe('a');
  expect(valuesOf({ sub: '1', email: 'a@acme.example' }).Username).toBe('a@acme.example');
  expect(valuesOf({ sub: '1' }).Username).toBe('1');
});
