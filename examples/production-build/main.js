import { UserManager } from 'oidc-client-ts';

const users = new UserManager({
  authority: 'https://acme.onelogin.test/oidc/2', // built in, as https://acme.onelogin.com/oidc/2 would be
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
