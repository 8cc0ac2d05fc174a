- id: 15
  name: passport-saml
  saml:
    entity_id: urn:example:passport-saml
    acs_url: http://localhost:8080/acs
    slo_url: http://localhost:8080/slo
    sign: both
