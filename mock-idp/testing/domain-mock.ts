import { testMock } from './test-mock.ts';

export const DOMAIN = 'onelogin.test';

/** The https origin of a name under the domain. */
export const at = (name: string) => `https://${name}.${DOMAIN}`;

/** The demo world under `onelogin.test`, changed by `edit`. */
export const domainMock: typeof testMock = (edit, options) =>
  testMock((config) => {
    config.domain = DOMAIN;
    edit?.(config);
  }, options);
