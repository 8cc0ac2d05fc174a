import { Refusal } from '../refusal.ts';

const STATUS = 'urn:oasis:names:tc:SAML:2.0:status:';

/** SAML core §3.2.2.2: each second-level code, with the party whose fault it is. */
const FAILURES = {
  NoPassive: { topLevel: 'Responder', reason: 'saml-no-passive' },
  NoAuthnContext: { topLevel: 'Responder', reason: 'saml-no-authn-context' },
  RequestDenied: { topLevel: 'Responder', reason: 'saml-request-denied' },
  InvalidNameIDPolicy: { topLevel: 'Requester', reason: 'saml-invalid-name-id-policy' },
  UnsupportedBinding: { topLevel: 'Requester', reason: 'saml-unsupported-binding' },
};

export interface FailureStatus {
  code: string;
  subcode: string;
  message: string;
}

/** A refusal of a trusted request, which goes back to the app as a response with no assertion. */
export class StatusRefusal extends Refusal {
  readonly samlStatus: FailureStatus;

  constructor(code: keyof typeof FAILURES, cause: string, fix: string | undefined) {
    const { topLevel, reason } = FAILURES[code];
    super({ reason, code, title: code, cause, fix });
    this.samlStatus = { code: STATUS + topLevel, subcode: STATUS + code, message: cause };
  }
}
