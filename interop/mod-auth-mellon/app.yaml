- id: 12
  name: mod_auth_mellon
  saml:
    metadata: sp.xml
    relay_state: /private
