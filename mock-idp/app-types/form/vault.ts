// The credentials that a tenant keeps for each user of a forms-based app.
import type { AppOf, User } from '../../config/schema.ts';
import { identifiersOf } from '../../core/directory/world.ts';
import { defineTable, type PartyView } from '../../core/sandbox/table.ts';

export interface Credentials {
  username: string;
  password: string;
}

const saved = defineTable<Credentials>('form-credentials');

/** What the user saved, else what the config gives them. */
export function storedCredentials(view: PartyView, app: AppOf<'form'>, user: User): Credentials | undefined {
  return saved.get(view, `${app.id} ${user.id}`) ?? configuredCredentials(app, user);
}

/** The app's entry for this user, else their own username and password. */
export function configuredCredentials(app: AppOf<'form'>, user: User): Credentials | undefined {
  const identifiers = identifiersOf(user);
  const entry = Object.entries(app.form.credentials).find(([key]) => identifiers.includes(key.toLowerCase()));
  if (entry) return entry[1];
  return user.password === undefined ? undefined : { username: user.username, password: user.password };
}

export function saveCredentials(
  view: PartyView,
  app: AppOf<'form'>,
  user: User,
  credentials: Credentials,
): void {
  saved.put(view, `${app.id} ${user.id}`, credentials);
}
