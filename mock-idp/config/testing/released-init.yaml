# yaml-language-server: $schema=./node_modules/launchpath/config.schema.json
# Serve this world with: npx launchpath serve --config launchpath.yaml
version: 1
tenants:
  acme: # the subdomain: the OIDC issuer is http://localhost:3000/idp/acme/oidc/2
    name: Acme
    users:
      - username: demo.user
        email: demo.user@acme.example
        password: launch-path-demo
        firstname: Demo
        lastname: User
    apps:
      - name: My app
        oidc:
          client_id: my-app
          # With no client_secret the app is a public client, and must use PKCE.
          redirect_uris: [http://localhost:5173/callback]
          post_logout_redirect_uris: [http://localhost:5173/]
          refresh_token_ttl: 86400 # seconds; leave it out for no refresh token
