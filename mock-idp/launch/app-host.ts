// The host `app.<domain>`, which has the SAML metadata and the launch links of every tenant. An app's id picks the tenant.
import { metadataRoute } from '../app-types/saml/routes.ts';
import { requireApp } from '../core/directory/apps.ts';
import { directory } from '../core/directory/directory.ts';
import type { TenantContext } from '../core/http/context.ts';
import { redirect } from '../core/http/replies.ts';
import { createRouter } from '../core/http/router.ts';
import { METADATA_PATH, samlIdOwner } from '../core/http/saml-issuer.ts';
import type { SharedService } from '../core/http/shared-host.ts';
import { quote } from '../formats/refusal.ts';

/** The session's cookie is on the tenant's own host, so the launch goes on there. */
function launchAtTenant(context: TenantContext): Response {
  const app = requireApp(context, context.segments.appId);
  return redirect(context, `${context.base}/launch/${app.id}${context.url.search}`);
}

export const appHost: SharedService = {
  router: createRouter([
    metadataRoute,
    { methods: ['GET'], path: '/launch/:appId', resolve: launchAtTenant, label: 'Launch', purpose: 'launch' },
  ]),
  claim(context, candidates) {
    const id = Number(context.segments.appId);
    const clue = `The app id ${quote(context.segments.appId)}`;
    const holders = candidates.filter((each) => directory.apps.get(each, id));
    if (!context.path.startsWith(METADATA_PATH)) return { clue, owners: holders };
    // If no SAML app has the id, the tenant that has another kind of app with it gives the better refusal.
    const owner = samlIdOwner(context, id) ?? holders[0]?.tenant;
    return { clue, owners: holders.filter(({ tenant }) => tenant === owner) };
  },
};
