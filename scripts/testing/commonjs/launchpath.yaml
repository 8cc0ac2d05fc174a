version: 1
tenants:
  hub:
    users:
      - { username: ada, email: ada@acme.example, password: ada-password }
    apps:
      - name: Portal
        oidc: { client_id: portal, token_endpoint_auth_method: none, redirect_uris: [/auth] }
      - id: 7
        name: Expenses
        saml: { entity_id: 'https://app.test', acs_url: 'https://app.test/acs' }
    hooks:
      - { type: pre-authentication, file: hook.js, timeout: 10 }
