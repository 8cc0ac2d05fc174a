import type { ApiSeam } from '../../api/seam.ts';
import type { OidcSeam } from '../../app-types/oidc/seam.ts';
import type { SamlSeam } from '../../app-types/saml/seam.ts';
import type { Seams } from '../../core/seams.ts';
import { applyIdTokenFault } from './id-token.ts';
import {
  applyCallbackFault,
  applyRefreshFault,
  applyTokenFault,
  applyUserinfoFault,
} from './oidc-endpoints.ts';
import { applyCallFault, applyPageFault } from './rest-api.ts';
import { applyResponseFault } from './saml-response.ts';

/** Fills each protocol's seam with the faults, which change nothing until one is armed. */
export const faultSeams: Seams = {
  oidc: {
    changeReturnAddress: applyCallbackFault,
    beforeTokens: applyTokenFault,
    beforeRefresh: applyRefreshFault,
    signIdToken: applyIdTokenFault,
    changeUserinfo: applyUserinfoFault,
  } satisfies OidcSeam,
  saml: { makeResponse: applyResponseFault } satisfies SamlSeam,
  api: { beforeCall: applyCallFault, beforePage: applyPageFault } satisfies ApiSeam,
};
