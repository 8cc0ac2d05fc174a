import { quoteAll } from '../refusal.ts';
import { StatusRefusal } from './status.ts';

const CLASSES = 'urn:oasis:names:tc:SAML:2.0:ac:classes:';
export const PASSWORD_OVER_TLS = `${CLASSES}PasswordProtectedTransport`;

/**
 * The authentication classes that the mock's sign-in satisfies, strongest first. Any other class counts as
 * stronger.
 */
const SATISFIED = [PASSWORD_OVER_TLS, `${CLASSES}Password`, `${CLASSES}unspecified`];

export interface RequestedAuthnContext {
  comparison: 'exact' | 'minimum' | 'maximum' | 'better';
  classes: string[];
}

/** Chooses the authentication class for the assertion (SAML core §3.3.2.2.1). */
export function chooseAuthnContext(requested: RequestedAuthnContext | undefined): string {
  if (!requested) return PASSWORD_OVER_TLS;
  const chosen = match(requested);
  if (chosen) return chosen;
  throw new StatusRefusal(
    'NoAuthnContext',
    `The RequestedAuthnContext asks for ${quoteAll(requested.classes)}, compared as "${requested.comparison}", and the sign-in is ${PASSWORD_OVER_TLS}.`,
    'Ask for that class, or leave RequestedAuthnContext out.',
  );
}

function match({ comparison, classes }: RequestedAuthnContext): string | undefined {
  const met = classes.filter((name) => SATISFIED.includes(name));
  switch (comparison) {
    case 'exact':
      return met[0];
    case 'minimum':
      return met.length > 0 ? PASSWORD_OVER_TLS : undefined;
    case 'better':
      return met.some((name) => name !== PASSWORD_OVER_TLS) ? PASSWORD_OVER_TLS : undefined;
    case 'maximum':
      return met.length < classes.length ? PASSWORD_OVER_TLS : SATISFIED.find((name) => met.includes(name));
  }
}
