import { UserManager } from 'oidc-client-ts';

const users = new UserManager({
  authority: `${location.origin}/idp/acme/oidc/2`,
  client_id: 'my-app',
  redirect_uri: `${location.origin}/`,
  scope: 'openid email',
});

document.querySelector('button').onclick = () => users.signinRedirect();

if (new URLSearchParams(location.search).has('state')) {
  const { profile } = await users.signinRedirectCallback();
  history.replaceState(null, '', '/');
  document.querySelector('output').textContent = `Signed in as ${profile.email}`;
}
