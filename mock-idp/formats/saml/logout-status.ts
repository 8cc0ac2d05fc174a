import { SUCCESS } from './names.ts';

const STATUS = 'urn:oasis:names:tc:SAML:2.0:status';

export type LogoutStatus = readonly [code: string, detail?: string];

export const LOGGED_OUT: LogoutStatus = [SUCCESS];
/** SAML core §3.7.3.2: the top-level code reports only on the IdP's own session, so a partial logout is a Success. */
export const PARTIAL_LOGOUT: LogoutStatus = [SUCCESS, `${STATUS}:PartialLogout`];
export const UNKNOWN_PRINCIPAL: LogoutStatus = [`${STATUS}:Requester`, `${STATUS}:UnknownPrincipal`];
