version: 1
tenants:
  acme:
    base_url: https://acme.test # where the app expects OneLogin in production
    users:
      - { username: demo.user, email: demo.user@acme.example }
    apps:
      - name: My app
        oidc: { client_id: my-app, redirect_uris: [https://app.test/callback], refresh_token_ttl: 3600 }
