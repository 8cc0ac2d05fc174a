- id: 14
  name: Auth.js
  oidc:
    client_id: auth-js
    client_secret: auth-js-secret
    redirect_uris: [http://localhost:8080/auth/callback/onelogin]
