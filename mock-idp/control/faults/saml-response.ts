import type { TenantContext } from '../../core/http/context.ts';
import { defineTable } from '../../core/sandbox/table.ts';
import {
  buildResponse,
  type ResponseContent,
  type ResponseSigner,
  type Secrecy,
  VALIDITY_MS,
} from '../../formats/saml/build-response.ts';
import { spendFault } from './armed.ts';
import type { FaultName } from './catalogue.ts';
import { nearMiss, strangerKey } from './impostors.ts';

const HOUR_MS = 3_600_000;

/** A response before it is built. Faults change this, so they hold under any signing and encryption. */
export interface Draft {
  appId: number;
  userId: number;
  content: ResponseContent;
  signer: ResponseSigner;
  secrecy: Secrecy;
}

interface Effect {
  applies?(draft: Draft, context: TenantContext): boolean;
  build(draft: Draft, context: TenantContext): string | Promise<string>;
}

/** Kept whether or not a fault is armed, since a test may arm the replay after its first sign-in. */
const lastResponses = defineTable<string>('saml-last-responses', VALIDITY_MS / 1000);

const saying = (change: (content: ResponseContent) => Partial<ResponseContent>): Effect => ({
  build: ({ content, signer, secrecy }) => buildResponse({ ...content, ...change(content) }, signer, secrecy),
});

const signing = (
  change: (context: TenantContext, signer: ResponseSigner) => Promise<Partial<ResponseSigner>>,
): Effect => ({
  build: async ({ content, signer, secrecy }, context) =>
    buildResponse(content, { ...signer, ...(await change(context, signer)) }, secrecy),
});

const effects = {
  'saml-unsigned': signing(async () => ({ sign: 'nothing' })),
  'saml-unknown-key': signing(async (context) => ({ key: await strangerKey(context) })),
  'saml-bad-signature': signing(async (context, { key }) => ({
    key: { ...(await strangerKey(context)), certificate: key.certificate },
  })),
  'saml-wrong-issuer': saying(({ issuer }) => ({ issuer: nearMiss(issuer) })),
  'saml-wrong-audience': saying(({ audience }) => ({ audience: nearMiss(audience) })),
  'saml-wrong-destination': saying(({ acsUrl }) => ({ destination: nearMiss(acsUrl) })),
  'saml-wrong-recipient': saying(({ acsUrl }) => ({ recipient: nearMiss(acsUrl) })),
  'saml-literal-recipient': saying(() => ({ destination: '{recipient}', recipient: '{recipient}' })),
  'saml-expired': saying(({ now, authenticatedAt }) => ({
    now: now - HOUR_MS,
    authenticatedAt: authenticatedAt - HOUR_MS,
  })),
  'saml-not-yet-valid': saying(({ now }) => ({ now: now + HOUR_MS })),
  'saml-wrong-in-response-to': {
    ...saying(({ inResponseTo }) => ({ inResponseTo: nearMiss(inResponseTo) })),
    applies: ({ content }) => content.inResponseTo !== undefined,
  },
  'saml-replay': {
    applies: (draft, context) => lastResponses.get(context, keyOf(draft)) !== undefined,
    build: (draft, context) => lastResponses.get(context, keyOf(draft)) ?? '',
  },
} satisfies Partial<Record<FaultName, Effect>>;

/** The response's XML: as drafted, or as an armed fault makes it. */
export async function buildUnderFault(context: TenantContext, draft: Draft): Promise<string> {
  const all: Record<keyof typeof effects, Effect> = effects;
  const fault = spendFault(context, draft.appId, all, (name) => all[name].applies?.(draft, context) ?? true);
  if (fault) return all[fault.name].build(draft, context);
  const xml = await buildResponse(draft.content, draft.signer, draft.secrecy);
  lastResponses.put(context, keyOf(draft), xml);
  return xml;
}

function keyOf({ appId, userId, content }: Draft): string {
  return `${appId} ${userId} ${content.acsUrl}`;
}
