import { Refusal } from '../refusal.ts';

const STATUS = 'urn:oasis:names:tc:SAML:2.0:status:';

/** SAML core §3.2.2.2: each second-level code, with the party whose fault it is. */
const TOP_LEVEL = {
  NoPassive: 'Responder',
  NoAuthnContext: 'Responder',
  RequestDenied: 'Responder',
  InvalidNameIDPolicy: 'Requester',
  UnsupportedBinding: 'Requester',
};

export interface FailureStatus {
  code: string;
  subcode: string;
  message: string;
}

/** A refusal of a trusted request, which goes back to the app as a response with no assertion. */
export class StatusRefusal extends Refusal {
  readonly samlStatus: FailureStatus;

  constructor(code: keyof typeof TOP_LEVEL, cause: string, fix: string | undefined) {
    super({ code, title: code, cause, fix });
    this.samlStatus = { code: STATUS + TOP_LEVEL[code], subcode: STATUS + code, message: cause };
  }
}
