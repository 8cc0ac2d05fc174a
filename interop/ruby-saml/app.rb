require 'onelogin/ruby-saml'
require 'securerandom'
require 'webrick'

include OneLogin::RubySaml
Logging.logger.level = :warn

port = ENV.fetch('PORT')
settings = IdpMetadataParser.new.parse_remote("#{ENV.fetch('TENANT_URL')}/saml/metadata/13")
settings.sp_entity_id = 'urn:example:ruby-saml'
settings.assertion_consumer_service_url = "http://localhost:#{port}/acs"

sessions = {}
log = WEBrick::Log.new($stderr, WEBrick::Log::WARN)
server = WEBrick::HTTPServer.new(BindAddress: '127.0.0.1', Port: port, Logger: log, AccessLog: [])

server.mount_proc('/') do |request, response|
  id = request.cookies.find { |cookie| cookie.name == 'ruby_session' }&.value
  query = request.query
  redirect = ->(url) { response.set_redirect(WEBrick::HTTPStatus::SeeOther, url) }

  case request.path
  when '/private'
    redirect.(Authrequest.new.create(settings)) unless sessions[id]
    response.body = "Signed in as #{sessions[id].nameid}"
  when '/acs'
    answer = Response.new(query['SAMLResponse'], settings: settings)
    raise WEBrick::HTTPStatus::Forbidden unless answer.is_valid?
    sessions[id = SecureRandom.hex] = answer
    response['Set-Cookie'] = "ruby_session=#{id}; Path=/; HttpOnly"
    redirect.('/private')
  when '/logout'
    session = sessions.delete(id) or redirect.('/signed-out')
    own = settings.dup
    own.name_identifier_value = session.nameid
    own.sessionindex = session.sessionindex
    redirect.(Logoutrequest.new.create(own))
  when '/slo'
    # The signature covers the query as it was sent, so the library needs that text too.
    raw = request.query_string.split('&').to_h { |pair| pair.split('=', 2) }
    options = { settings: settings, get_params: query, raw_get_params: raw }
    raise WEBrick::HTTPStatus::Forbidden unless query['Signature']
    if query['SAMLResponse']
      raise WEBrick::HTTPStatus::Forbidden unless Logoutresponse.new(query['SAMLResponse'], settings, options).validate
      redirect.('/signed-out')
    end
    logout = SloLogoutrequest.new(query['SAMLRequest'], options)
    raise WEBrick::HTTPStatus::Forbidden unless logout.is_valid?
    sessions.delete_if { |_, each| each.nameid == logout.name_id }
    redirect.(SloLogoutresponse.new.create(settings, logout.id, nil, RelayState: query['RelayState']))
  when '/signed-out' then response.status = 204
  else response.status = 404
  end
end

trap('TERM') { server.shutdown }
server.start
