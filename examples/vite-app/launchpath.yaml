version: 1
tenants:
  acme:
    users:
      - { username: demo.user, email: demo.user@acme.example, password: launch-path-demo }
    apps:
      - name: My app
        oidc: { client_id: my-app, redirect_uris: [/] } # a path follows Vite's port
