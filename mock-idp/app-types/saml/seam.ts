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

/** The steps that sign and encrypt, whose code only the protocol loads. */
export interface ResponseBuilder {
  /** Signs and encrypts a draft in the usual way. */
  build(draft: ResponseDraft): Promise<string>;
  /** Encrypts an assertion, if the app asks for that. */
  seal(assertion: string): Promise<string>;
}

/** The point at which SAML lets a higher layer change a response. */
export interface SamlSeam {
  /** Gives the XML to send. */
  makeResponse(context: TenantContext, draft: ResponseDraft, builder: ResponseBuilder): Promise<string>;
}

declare module '../../core/seams.ts' {
  interface Seams {
    saml: SamlSeam;
  }
}
