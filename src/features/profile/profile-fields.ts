import { isObject, isText, type JsonObject } from '../../auth/json.ts';

export interface ProfileField {
  label: string;
  value?: string;
}

export function profileFields(claims: JsonObject): ProfileField[] {
  const field = (label: string, ...names: string[]): ProfileField => ({
    label,
    value: firstClaim(claims, names),
  });
  return [
    field('Name', 'name'),
    field('Username', 'preferred_username', 'username', 'email', 'sub'),
    field('Email', 'email'),
    field('Company', 'company'),
    field('Department', 'department'),
    field('Title', 'title'),
  ];
}

// OneLogin puts an app's own parameters under `params`.
function firstClaim(claims: JsonObject, names: string[]): string | undefined {
  const params = isObject(claims.params) ? claims.params : {};
  return names.flatMap((name) => [claims[name], params[name]]).find(isText);
}
