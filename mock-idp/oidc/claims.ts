import type { User } from '../config/schema.ts';
import { fullName, readField } from '../directory/users.ts';
import type { Client } from './clients.ts';

export const SCOPES = ['openid', 'name', 'profile', 'groups', 'email', 'params', 'phone'];

export type Claims = Record<string, unknown>;

export function userClaims(user: User, client: Client, scopes: string[]): Claims {
  const { firstname, lastname, company, department, title } = user;
  const params = Object.entries(client.oidc.params).map(([claim, field]) => [claim, readField(user, field)]);
  return {
    sub: String(user.id),
    email: user.email,
    preferred_username: user.username,
    name: fullName(user),
    ...(scopes.includes('profile') && {
      given_name: firstname,
      family_name: lastname,
      company,
      department,
      title,
    }),
    ...(scopes.includes('email') && { email_verified: true }),
    ...(scopes.includes('phone') && { phone_number: user.phone }),
    ...(scopes.includes('groups') && { groups: user.roles }),
    ...(scopes.includes('params') && { params: Object.fromEntries(params) }),
  };
}
