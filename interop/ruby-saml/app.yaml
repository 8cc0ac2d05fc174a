- id: 13
  name: ruby-saml
  saml:
    entity_id: urn:example:ruby-saml
    acs_url: http://localhost:8080/acs
    slo_url: http://localhost:8080/slo
