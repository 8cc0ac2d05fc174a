import { APP_TYPES, type AppTypeKey } from '../config/app-schema.ts';
import type { App, AppOf } from '../config/schema.ts';
import type { AppType } from './app-type.ts';
import { form } from './form/index.ts';
import { header } from './header/index.ts';
import { oauth } from './oauth/index.ts';
import { oidc } from './oidc/index.ts';
import { quicklink } from './quicklink/index.ts';
import { saml } from './saml/index.ts';
import { wsfed } from './wsfed/index.ts';

/** Each type under its key in the config. The compiler asks for a line here when the schema gains a type. */
const table: { [Key in AppTypeKey]: AppType<AppOf<Key>> } = {
  oidc,
  saml,
  oauth,
  wsfed,
  form,
  header,
  quicklink,
};

export const appTypes: AppType[] = Object.values(table);

export function typeKeyOf(app: App): AppTypeKey {
  const key = APP_TYPES.find((each) => app[each]);
  if (!key) throw new Error(`The schema let app ${app.id} pass without a type.`);
  return key;
}

export function typeOf(app: App): AppType {
  return table[typeKeyOf(app)];
}
