export { expect } from '@playwright/test';
export type { Control, InTenant, UserName } from '../../control/client.ts';
export type * from '../../control/types.ts';
export { type Fault, type FaultName, faults } from '../../control/faults/catalogue.ts';
export { type LaunchpathConfig, type LaunchpathFixtures, test } from './fixtures.ts';
export { keepMock as _keepMock } from './mock-process.ts';
export type { Launchpath } from './launchpath.ts';
export type { LaunchpathOptions } from './options.ts';
