// What a SAML service provider can do. Call it through load.ts.
export { acceptLogoutResponse, answerLogoutRequest, requestLogout } from './logout.ts';
export { publishSpMetadata } from './metadata.ts';
export {
  acceptResponse,
  idpMetadataOf,
  postedResponse,
  requestSignIn,
  takeDeclinedProbe,
} from './service-provider.ts';
