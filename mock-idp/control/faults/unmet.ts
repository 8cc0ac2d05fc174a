// Says why an armed fault has not fired.
import type { Step } from '../../core/sandbox/trace.ts';
import type { ArmedFault } from '../types.ts';
import type { Armed } from './armed.ts';

/** A kind of request that some faults wait for. */
interface AwaitedRequest {
  /** Matches the names of the faults that wait for this request. */
  faults: RegExp;
  paths: RegExp;
  /** The reason to give if no such request came. */
  never: string;
}

// The REST API has a token endpoint of its own, under /auth/oauth2/.
const REST = /\/(api\/[12]|auth\/oauth2)\//;
const TOKEN = /(?<!\/auth\/oauth2(\/v2)?)\/token$/;

/** The first that matches a fault's name counts. */
const AWAITED: AwaitedRequest[] = [
  {
    faults: /^saml-/,
    paths: /\/(trust\/saml2|saml_assertion|start|launch)\b/,
    never: 'No SAML response was sent.',
  },
  {
    faults: /^api-later-page/,
    paths: REST,
    never: 'The app never read a list from the REST API with a token of this sandbox.',
  },
  { faults: /^api-/, paths: REST, never: 'The app never called the REST API with a token of this sandbox.' },
  { faults: /^userinfo-/, paths: /\/me$/, never: 'The app never called userinfo.' },
  { faults: /^refresh-wrong-sub/, paths: TOKEN, never: 'The app never refreshed its ID token.' },
  { faults: /^refresh-/, paths: TOKEN, never: 'The app never refreshed its tokens.' },
  { faults: /^token-endpoint-/, paths: TOKEN, never: 'The app never called the token endpoint.' },
  {
    faults: /^(id-token-|key-rotation)/,
    paths: /\/oidc(\/2)?\/(auth|token)$/,
    never: 'No ID token was issued.',
  },
];

const CALLBACK = { paths: /\/auth(orize)?$/, never: "No sign-in reached the app's callback." };

/** The fault as `GET /faults/armed` shows it. `steps` is the trace of its sandbox. */
export function describeArmed(fault: Armed, steps: Step[]): ArmedFault {
  const { name, times, tenant, app, delay_ms, hasFired, passedOver } = fault;
  const unmet_reason = hasFired ? undefined : (passedOver ?? whyNoMessage(fault, steps));
  return { name, times, tenant, app, delay_ms, unmet_reason };
}

function whyNoMessage({ name, armedAt = 0 }: Armed, steps: Step[]): string {
  const { paths, never } = AWAITED.find(({ faults }) => faults.test(name)) ?? CALLBACK;
  const last = steps.findLast(({ id, url }) => id > armedAt && paths.test(url.replace(/\?.*/, '')));
  const refusal = last?.notes.find((note) => note.kind === 'refusal');
  return refusal ? `The mock refused the app's request before the fault could fire. ${refusal.cause}` : never;
}
