// What `loadWsFedXml` loads.
export { acceptToken } from './accept-token.ts';
export { fetchTokenService, publishMetadata } from './metadata.ts';
export { sendToken } from './send-token.ts';
