// The entry `launchpath`.
export { ConfigError, type Problem as ConfigProblem } from '../config/problems.ts';
export type { ConfigInput as MockConfig } from '../config/schema.ts';
export { createControl } from '../control/client.ts';
export type * from '../control/client.ts';
export type * from '../control/types.ts';
export { type Fault, type FaultName, faults } from '../control/faults/catalogue.ts';
export { createMock, type Mock, type MockOptions } from './create-mock.ts';
export type { ConfigSource } from './node/load-config.ts';
export { type RunningServer, type ServerOptions, startServer } from './node/server.ts';
