import type { BuildResponse, ResponseDraft } from '../../app-types/saml/seam.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { defineTable } from '../../core/sandbox/table.ts';
import type { ResponseContent, ResponseSigner } from '../../formats/saml/build-response.ts';
import { VALIDITY_MS } from '../../formats/saml/instant.ts';
import { spendFault } from './armed.ts';
import type { FaultName } from './catalogue.ts';
import { nearMiss, strangerKey } from './impostors.ts';

const HOUR_MS = 3_600_000;

interface Effect {
  /** Why the fault cannot change this response. */
  obstacle?(draft: ResponseDraft, context: TenantContext): string | undefined;
  /** Gives a changed draft, which is then signed and encrypted as usual, or else finished XML. */
  change(draft: ResponseDraft, context: TenantContext): ResponseDraft | string | Promise<ResponseDraft>;
}

/** Kept whether or not a fault is armed, since a test may arm the replay after its first sign-in. */
const lastResponses = defineTable<string>('saml-last-responses', VALIDITY_MS / 1000);

const saying = (change: (content: ResponseContent) => Partial<ResponseContent>): Effect => ({
  change: (draft) => ({ ...draft, content: { ...draft.content, ...change(draft.content) } }),
});

const signing = (
  change: (context: TenantContext, signer: ResponseSigner) => Promise<Partial<ResponseSigner>>,
): Effect => ({
  change: async (draft, context) => ({
    ...draft,
    signer: { ...draft.signer, ...(await change(context, draft.signer)) },
  }),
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
    obstacle: ({ content }) =>
      content.inResponseTo === undefined
        ? 'The response answered no request, so it had no InResponseTo.'
        : undefined,
  },
  'saml-replay': {
    obstacle: (draft, context) =>
      lastResponses.get(context, keyOf(draft))
        ? undefined
        : 'The user did not sign in to the app a second time while the first response was valid.',
    change: (draft, context) => lastResponses.get(context, keyOf(draft)) ?? '',
  },
} satisfies Partial<Record<FaultName, Effect>>;

/** The response's XML: as drafted, or as an armed fault makes it. */
export async function applyResponseFault(
  context: TenantContext,
  draft: ResponseDraft,
  build: BuildResponse,
): Promise<string> {
  const all: Record<keyof typeof effects, Effect> = effects;
  const fault = spendFault(context, draft.appId, all, (name) => all[name].obstacle?.(draft, context));
  if (fault) {
    const changed = await all[fault.name].change(draft, context);
    return typeof changed === 'string' ? changed : build(changed);
  }
  const xml = await build(draft);
  lastResponses.put(context, keyOf(draft), xml);
  return xml;
}

function keyOf({ appId, userId, content }: ResponseDraft): string {
  return `${appId} ${userId} ${content.acsUrl}`;
}
