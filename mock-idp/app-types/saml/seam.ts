import type { TenantContext } from '../../core/http/context.ts';
import type { Encryption, ResponseContent, ResponseSigner } from '../../formats/saml/build-response.ts';

/** Everything that a response is built from. */
export interface ResponseDraft {
  appId: number;
  userId: number;
  content: ResponseContent;
  signer: ResponseSigner;
  encryption: Encryption;
}

export type BuildResponse = (draft: ResponseDraft) => Promise<string>;

/** The point at which SAML lets a higher layer change a response. */
export interface SamlSeam {
  /** Gives the XML to send. `build` signs and encrypts a draft in the usual way. */
  makeResponse(context: TenantContext, draft: ResponseDraft, build: BuildResponse): Promise<string>;
}

declare module '../../core/seams.ts' {
  interface Seams {
    saml: SamlSeam;
  }
}
