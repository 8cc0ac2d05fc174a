services:
  mock:
    build: ../.. # a checkout of Launchpath
    # Browsers use the public URL. Another service, such as your app, calls http://mock:3000.
    command: --config /config/launchpath.yaml --public-url http://localhost:3000 --allow-host mock
    ports: ['127.0.0.1:3000:3000'] # the mock signs anyone in, so keep it on loopback
    environment:
      - LAUNCHPATH_CONTROL_TOKEN # without a value, the mock makes a token and prints it
    volumes:
      - ./config:/config:ro # a mount of the file alone would miss an editor's save by rename
      - keys:/data
volumes:
  keys:
