export const SIGN_IN = 'wsignin1.0';
export const SIGN_OUT = 'wsignout1.0';
export const CLEAN_UP = 'wsignoutcleanup1.0';

export const FED = 'http://docs.oasis-open.org/wsfed/federation/200706';
export const TRUST = 'http://schemas.xmlsoap.org/ws/2005/02/trust';
export const ADDRESSING = 'http://www.w3.org/2005/08/addressing';
export const SAML1 = 'urn:oasis:names:tc:SAML:1.0:assertion';
export const BEARER = 'urn:oasis:names:tc:SAML:1.0:cm:bearer';
export const CLAIMS = 'http://schemas.xmlsoap.org/ws/2005/05/identity/claims';
