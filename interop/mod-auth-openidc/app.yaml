- id: 11
  name: mod_auth_openidc
  oidc:
    client_id: apache
    client_secret: apache-secret
    redirect_uris: [http://localhost:8080/private/callback]
    post_logout_redirect_uris: [http://localhost:8080/signed-out]
