# The built-in world: one hub, the identity providers that it trusts, and its apps.
# A URL that starts with "/" is on the mock's own origin.
version: 1
tenants:
  hub:
    name: Acme
    roles:
      - { id: 1, name: Staff }
      - { id: 2, name: Finance }
      - { id: 3, name: Support }
    policies:
      - { id: 1, name: Password, default: true }
      - { id: 2, name: Password and MFA, mfa_required: true }
    users:
      - id: 101
        username: local.user
        email: local.user@acme.example
        samaccountname: luser
        password: launch-path-demo
        firstname: Local
        lastname: User
        company: Acme
        department: Engineering
        title: Developer
        custom_attributes: { sso_start_page: /idp/hub/start/1010 }
        roles: [Staff]
      - id: 102
        username: mfa.user
        email: mfa.user@acme.example
        phone: '+15555550102'
        password: launch-path-demo
        firstname: Mfa
        lastname: User
        company: Acme
        department: Finance
        title: Controller
        custom_attributes: { sso_start_page: /idp/hub/start/1010 }
        roles: [Staff, Finance]
        policy_id: 2
        mfa_devices:
          - { id: 222222, type: Google Authenticator, secret: JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP }
          - { id: 999999, type: OneLogin OTP SMS }
      - id: 103 # has an account here, and signs in at the spoke
        username: spoke.user
        email: spoke.user@globex.example
        samaccountname: suser
        firstname: Spoke
        lastname: User
        company: Globex
        department: Sales
        title: Account Manager
        custom_attributes: { sso_start_page: /idp/hub/start/1010 }
        roles: [Staff]
        trusted_idp: globex
      - id: 104
        username: locked.user
        email: locked.user@acme.example
        password: launch-path-demo
        roles: [Staff]
        status: locked
    apps:
      - id: 1001
        name: Portal
        url: /profile
        roles: [Staff]
        oidc:
          client_id: portal
          token_endpoint_auth_method: none
          login_url: /login
          redirect_uris: [/auth]
          post_logout_redirect_uris: [/]
          refresh_token_ttl: 86400
      - id: 1002
        name: Portal (implicit flow)
        roles: [Staff]
        quicklink: { url: '/login?flow=implicit' }
      - id: 1003
        name: Server app
        visible: false
        roles: [Staff]
        oidc:
          client_id: server-app
          client_secret: server-app-secret
          token_endpoint_auth_method: client_secret_basic
          redirect_uris: ['http://localhost:8080/callback']
          post_logout_redirect_uris: ['http://localhost:8080/']
          refresh_token_ttl: 86400
      - id: 1004
        name: Expenses
        roles: [Staff]
        saml: { entity_id: /sp/expenses, acs_url: /sp/expenses/acs, slo_url: /sp/expenses/sls, sign: both }
      - id: 1005
        name: Intranet
        roles: [Staff]
        wsfed: { realm: 'urn:acme:intranet', reply_url: /sp/intranet/signin-wsfed }
      - id: 1006
        name: Timesheets
        roles: [Staff]
        form:
          login_url: /sp/timesheets/login
          username_field: user
          password_field: pass
          hint: 'Demo password: launch-path-demo'
      - id: 1007
        name: Reports
        roles: [Staff]
        header: { upstream_url: /sp/reports, headers: { X-Remote-User: email } }
      - id: 1008 # only for Finance: shows a launch that is refused
        name: Payroll
        roles: [Finance]
        saml: { entity_id: /sp/payroll, acs_url: /sp/payroll/acs, slo_url: /sp/payroll/sls, sign: both }
      - id: 1009
        name: Wiki
        url: /sp/wiki/
        roles: [Staff]
        oauth:
          {
            client_id: wiki,
            client_secret: wiki-secret,
            login_url: /sp/wiki/login,
            redirect_uris: [/sp/wiki/callback],
          }
      - id: 1010 # the spoke has this app too, so it has two IdPs to choose from
        name: Discovery
        visible: false
        saml:
          entity_id: /sp/discovery
          acs_url: /sp/discovery/acs
          attributes: { ssoStartPage: custom_attributes.sso_start_page }
      - id: 1011 # gets its accounts by SCIM, once someone has the role Support
        name: Helpdesk
        roles: [Support]
        quicklink: { url: /sp/helpdesk/ }
        scim: { url: /sp/helpdesk/scim/v2, token: helpdesk-token, groups: true }
    trusted_idps:
      - id: globex
        name: Globex
        protocol: saml
        tenant: spoke # a tenant in this file,
        app_id: 2001 # and its app that stands for this hub
        login_button: true
        email_domains: [globex.example]
        send_login_hint: true
        allowed_redirect_uris: [/idp/hub/start/1001, /idp/hub/start/1004]
        jit: { roles: [Staff] }
      - id: initech
        name: Initech
        protocol: saml
        tenant: partner
        app_id: 3001
        email_domains: [initech.example]
        allowed_redirect_uris: [/idp/hub/start/1001, /idp/hub/start/1004]
        jit: { roles: [Staff] }
      - id: social
        name: Social
        protocol: oidc
        tenant: social
        app_id: 4001
        login_button: true
        send_login_hint: true
        allowed_redirect_uris: [/login]
        jit: { roles: [Staff] }
      - id: community
        name: Community
        protocol: oauth # no ID token: the hub reads the user from the profile endpoint
        tenant: community
        app_id: 5001
        login_button: true
        allowed_redirect_uris: [/login]
        jit: { roles: [Staff] }
    api_credentials:
      - { client_id: api-client, client_secret: api-secret, scope: Manage All }
    hooks: []

  spoke:
    name: Globex
    users:
      - {
          id: 201,
          username: spoke.user,
          email: spoke.user@globex.example,
          password: launch-path-demo,
          firstname: Spoke,
          lastname: User,
          custom_attributes: { sso_start_page: /idp/spoke/start/2004 },
        }
      # No account at the hub until just-in-time provisioning makes one.
      - {
          id: 202,
          username: new.user,
          email: new.user@globex.example,
          password: launch-path-demo,
          firstname: New,
          lastname: User,
          custom_attributes: { sso_start_page: /idp/spoke/start/2004 },
        }
    apps: # an app without roles is open to every user of its tenant
      - id: 2001
        name: Acme hub
        saml: { entity_id: /idp/hub, acs_url: /idp/hub/access/idp }
      - id: 2002
        name: Acme Portal
        quicklink: { url: '/idp/spoke/start/2001?RelayState=APPID%3D1001' }
      - id: 2003
        name: Acme Expenses
        quicklink: { url: '/idp/spoke/start/2001?RelayState=APPID%3D1004' }
      - id: 2004
        name: Discovery
        visible: false
        saml:
          entity_id: /sp/discovery
          acs_url: /sp/discovery/acs
          attributes: { ssoStartPage: custom_attributes.sso_start_page }

  partner: # a stricter SAML product, for which the initiate URL is the way in
    name: Initech
    quirks: [absolute-relay-state-only, rejects-login-hint]
    policies:
      - { id: 1, name: Password, default: true }
      - { id: 2, name: Password and MFA, mfa_required: true }
    users:
      - {
          id: 301,
          username: partner.user,
          email: partner.user@initech.example,
          password: launch-path-demo,
          firstname: Partner,
          lastname: User,
        }
      - id: 300
        username: protect.user
        email: protect.user@initech.example
        password: launch-path-demo
        firstname: Protect
        lastname: User
        policy_id: 2
        mfa_devices:
          - { id: 333333, type: OneLogin Protect }
    apps:
      - id: 3001
        name: Acme hub
        saml: { entity_id: /idp/hub, acs_url: /idp/hub/access/idp }

  social:
    name: Social
    users:
      - {
          id: 401,
          username: social.user,
          email: social.user@social.example,
          password: launch-path-demo,
          firstname: Social,
          lastname: User,
        }
    apps:
      - id: 4001
        name: Acme hub
        oidc: { client_id: acme-hub, client_secret: acme-hub-secret, redirect_uris: [/idp/hub/access/idp] }

  community:
    name: Community
    users:
      - {
          id: 501,
          username: community.user,
          email: community.user@community.example,
          password: launch-path-demo,
          firstname: Community,
          lastname: User,
        }
    apps:
      - id: 5001
        name: Acme hub
        oauth: { client_id: acme-hub, client_secret: acme-hub-secret, redirect_uris: [/idp/hub/access/idp] }
