// Node's preload and the proxy share these constants. With this header, a CONNECT opens a tunnel only to the mock.
export const MOCK_ONLY_HEADER = 'launchpath-mock-only';

/** The status that tells the client to connect to the host by itself. */
export const NOT_THE_MOCKS = 421;

/** Holds the proxy's URL with its secret. A program may change `HTTPS_PROXY`, so the preload does not read that. */
export const PROXY_VARIABLE = 'LAUNCHPATH_PROXY';
