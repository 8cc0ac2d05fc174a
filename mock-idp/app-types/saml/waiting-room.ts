import { defineWaitingRoom } from '../../sign-in/waiting-room.ts';
import type { SsoRequest } from './respond.ts';

export const waitingRoom = defineWaitingRoom<SsoRequest>(
  '/trust/saml2/resume',
  async (context, request, signedIn) => (await import('./respond.ts')).respond(context, request, signedIn),
);
