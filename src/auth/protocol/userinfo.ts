import { messageOf } from '../auth-error.ts';
import type { Session } from '../session.ts';
import type { ReportCheck } from '../sign-in-history.ts';
import type { Metadata } from './discovery.ts';
import { fetchJson } from './fetch-json.ts';

/** This never throws, because the ID token has proved the sign-in and userinfo only adds claims. */
export async function withUserinfo(
  session: Session,
  { userinfo_endpoint }: Metadata,
  passed?: ReportCheck,
): Promise<Session> {
  if (!userinfo_endpoint) return session;
  try {
    const userinfo = await fetchJson(userinfo_endpoint, { Authorization: `Bearer ${session.accessToken}` });
    // OIDC Core §5.3.2.
    if (userinfo.sub !== session.claims.sub)
      throw new Error("Its subject (sub) differs from the ID token's.");
    passed?.('userinfo-subject');
    return { ...session, userinfo, userinfoProblem: undefined };
  } catch (error) {
    return { ...session, userinfoProblem: messageOf(error) };
  }
}
