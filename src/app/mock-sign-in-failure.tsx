import { type ReactNode, useEffect, useState } from 'react';
import type { TenantInfo } from '../../mock-idp/control/types.ts';
import type { FailedSignIn } from '../auth/state/auth-slice.ts';
import { callControl } from '../control/call-control.ts';
import { SignInFailure } from '../features/sign-in/sign-in-failure.tsx';
import { siteUrl } from '../ui/site-url.ts';
import { MOCK_CLIENT } from './mock-client.ts';

/** A mock whose config lacks the portal's tenant looks like a provider that is down, so this asks the mock. */
export function MockSignInFailure(signIn: FailedSignIn): ReactNode {
  // `useControl` would do this, but the bundler keeps its module in a build for a real provider.
  const [keys, setKeys] = useState<string[]>();
  useEffect(() => {
    void callControl<TenantInfo[]>('/tenants').then((answer) => {
      if (answer.status === 'ok') setKeys(answer.value.map(({ key }) => key));
    });
  }, []);
  const { tenant, clientId } = MOCK_CLIENT;
  if (!keys || keys.includes(tenant)) return <SignInFailure {...signIn} />;
  const present = keys.map((key) => `"${key}"`).join(', ');
  const message = `The portal signs in to the tenant "${tenant}", and the mock's config has only ${present}. Add that tenant with an OIDC app that has the client_id "${clientId}", no client_secret and the redirect URI ${siteUrl()}auth. Your own app needs none of this.`;
  return <SignInFailure {...signIn} failure={{ code: 'bad-config', message }} />;
}
