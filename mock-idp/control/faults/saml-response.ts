import type { ResponseBuilder, ResponseDraft } from '../../app-types/saml/seam.ts';
import { directory } from '../../core/directory/directory.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { defineTable } from '../../core/sandbox/table.ts';
import type { ResponseContent, ResponseSigner } from '../../formats/saml/build-response.ts';
import { VALIDITY_MS } from '../../formats/saml/instant.ts';
import { type Xml, xml } from '../../formats/xml/template.ts';
import { spendFault } from './armed.ts';
import { OTHER_USER_SUFFIX } from './catalogue-saml.ts';
import type { FaultName } from './catalogue.ts';
import { anHourAgo, HOUR_MS, nearMiss, strangerKey } from './impostors.ts';
import {
  inExtensions,
  inSignature,
  nested,
  secondAssertion,
  sibling,
  wrap,
  type Wrapping,
} from './saml-wrapping.ts';

interface Effect {
  /** Why the fault cannot change this response. */
  obstacle?(draft: ResponseDraft, context: TenantContext): string | undefined;
  /** Gives a changed draft, which is then signed and encrypted as usual, or else finished XML. */
  change(
    draft: ResponseDraft,
    context: TenantContext,
    builder: ResponseBuilder,
  ): ResponseDraft | string | Promise<ResponseDraft | string>;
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

const wrapped = (wrapping: Wrapping): Effect => ({
  change: (draft, _, builder) => wrap(wrapping, draft, builder),
});

const effects = {
  'saml-unsigned': signing(async () => ({ sign: 'nothing' })),
  'saml-unknown-key': signing(async (context) => ({ key: await strangerKey(context) })),
  'saml-bad-signature': signing(async (context, { key }) => ({
    key: { ...(await strangerKey(context)), certificate: key.certificate },
  })),
  'saml-wrapping-sibling': wrapped(sibling),
  'saml-wrapping-nested': wrapped(nested),
  'saml-wrapping-in-signature': wrapped(inSignature),
  'saml-wrapping-in-extensions': wrapped(inExtensions),
  'saml-second-assertion': wrapped(secondAssertion),
  'saml-comment-in-name-id': { change: withCommentInName },
  'saml-wrong-issuer': saying(({ issuer }) => ({ issuer: nearMiss(issuer) })),
  'saml-wrong-audience': saying(({ audience }) => ({ audience: nearMiss(audience) })),
  'saml-wrong-destination': saying(({ acsUrl }) => ({ destination: nearMiss(acsUrl) })),
  'saml-wrong-recipient': saying(({ acsUrl }) => ({ recipient: nearMiss(acsUrl) })),
  'saml-literal-recipient': saying(() => ({ destination: '{recipient}', recipient: '{recipient}' })),
  'saml-expired': saying(anHourAgo),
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
  builder: ResponseBuilder,
): Promise<string> {
  const all: Record<keyof typeof effects, Effect> = effects;
  const fault = spendFault(context, draft.appId, all, (name) => all[name].obstacle?.(draft, context));
  if (fault) {
    const changed = await all[fault.name].change(draft, context, builder);
    return typeof changed === 'string' ? changed : builder.build(changed);
  }
  const response = await builder.build(draft);
  lastResponses.put(context, keyOf(draft), response);
  return response;
}

// Attributes that name the user change too, or an app that goes by one of them would rightly sign the user in.
function withCommentInName(draft: ResponseDraft, context: TenantContext): ResponseDraft {
  const user = directory.users.get(context, draft.userId);
  const names = [draft.content.nameId, user?.email, user?.username];
  const writeValue = (value: string): Xml | string =>
    value && names.includes(value) ? xml`${value}<!---->${OTHER_USER_SUFFIX}` : value;
  return { ...draft, content: { ...draft.content, writeValue } };
}

function keyOf({ appId, userId, content }: ResponseDraft): string {
  return `${appId} ${userId} ${content.acsUrl}`;
}
