import { requireAppOf } from '../../core/directory/apps.ts';
import { parametersOf, type Route, type TenantContext } from '../../core/http/context.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { METADATA_PATH, PASSIVE_PATH } from './addresses.ts';
import { loadWsFedXml } from './load-xml.ts';
import { CLEAN_UP, SIGN_IN, SIGN_OUT } from './names.ts';
import { signIn, waitingRoom } from './sign-in.ts';
import { signOut } from './sign-out.ts';

export const wsfedRoutes: Route[] = [
  { methods: ['GET', 'POST'], path: `${PASSIVE_PATH}/:appId`, resolve: performAction },
  {
    methods: ['GET'],
    path: `${METADATA_PATH}/:appId`,
    label: 'WS-Fed metadata',
    purpose: 'lookup',
    backChannel: true,
    resolve: async (context) => (await loadWsFedXml()).publishMetadata(context),
  },
  waitingRoom.route,
];

function performAction(context: TenantContext): Response | Promise<Response> {
  const app = requireAppOf(context, context.segments.appId, 'wsfed');
  const parameters = parametersOf(context);
  const action = parameters.get('wa');
  if (action === SIGN_IN) return signIn(context, app, parameters);
  if (action === SIGN_OUT || action === CLEAN_UP) return signOut(context, app, parameters);
  throw new Refusal({
    reason: 'wsfed-unknown-action',
    title: 'Unknown WS-Federation action',
    cause: `The wa parameter is ${quote(action)}.`,
    fix: `Send wa=${SIGN_IN} or wa=${SIGN_OUT}.`,
  });
}
