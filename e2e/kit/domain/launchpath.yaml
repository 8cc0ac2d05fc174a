version: 1
domain: onelogin.test
tenants:
  acme:
    users_file: users.csv
    api_credentials: [{ client_id: api, client_secret: secret }]
  corp:
    base_url: https://sso.corp.test
    users: [{ username: grace }]
