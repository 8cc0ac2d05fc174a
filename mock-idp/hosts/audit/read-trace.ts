// Finds the messages of a sign-in in a sandbox's trace.
import type { TraceStep } from '../../control/types.ts';
import type { AuditedMock } from './audited-mock.ts';

export const tenantOf = ({ to }: TraceStep): string | undefined => /^idp\/(.+)$/.exec(to)?.[1];

/** Whether the browser brought this request to a tenant. */
export const isAtTenant = (step: TraceStep): boolean =>
  step.channel === 'front' && tenantOf(step) !== undefined;

export function parameter({ parameters }: TraceStep['request'], name: string): string | undefined {
  const value = parameters[name];
  return typeof value === 'string' && value !== '' ? value : undefined;
}

/** The steps in which a tenant sent the browser to an app with a code, an ID token or a SAML response. */
export function deliveries(mock: AuditedMock, steps: TraceStep[]): TraceStep[] {
  return steps.filter((step) => {
    const target = URL.parse(step.response.location ?? '', step.url);
    const carries = ['code', 'id_token', 'SAMLResponse'].some((name) => parameter(step.response, name));
    return isAtTenant(step) && carries && target !== null && !mock.isProvider(target);
  });
}

/** The id or the client id by which a request names an app. */
export function appNamedIn(step: TraceStep): number | string | undefined {
  return step.route?.app ?? parameter(step.request, 'client_id');
}

/** The calls in which the app traded a code for tokens. */
export function redemptions(steps: TraceStep[]): TraceStep[] {
  return steps.filter(
    ({ from, request, status }) =>
      !from.startsWith('idp/') && status === 200 && parameter(request, 'grant_type') === 'authorization_code',
  );
}

/** What the mock refused in these steps, each as whole sentences. */
export function refusalsIn(steps: TraceStep[]): string[] {
  const texts = steps.flatMap(({ notes, method, url }) =>
    notes.flatMap((note) =>
      note.kind === 'refusal'
        ? [`The mock refused ${method} ${url.replace(/\?.*/s, '')}. ${note.cause} ${note.fix ?? ''}`.trim()]
        : [],
    ),
  );
  return [...new Set(texts)];
}
