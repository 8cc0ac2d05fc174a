version: 1
tenants:
  acme:
    users:
      - { id: 101, username: demo.user, email: demo.user@acme.example, password: launch-path-demo }
    apps:
      - id: 1001
        name: My app
        oidc: { client_id: my-app, client_secret: secret, redirect_uris: [http://localhost:8080/callback] }
