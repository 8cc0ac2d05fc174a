// All of the IdP's code that reads or writes XML. `loadSamlIdp` loads it at its first use.
export { resumeRound, startRound } from './logout-round.ts';
export { resumePosted, singleLogout } from './logout.ts';
export { publishMetadata } from './publish-metadata.ts';
export { issueResponse, launchBySaml } from './respond.ts';
export { resumeSignOn, singleSignOn } from './sso.ts';
