// Runs an app that is not written for Node, as a child process.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { inject } from 'vitest';
import type { AppName } from './start-mock.ts';

async function isListening(port: number) {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** Waits until the app listens, and returns the function that stops it. */
export async function startProgram(name: AppName, command: string, args: string[], variables = {}) {
  const port = inject('ports')[name];
  // The program inherits no variables, so that it follows no proxy of the user's.
  const env = { PORT: String(port), TENANT_URL: inject('tenantUrl'), ...variables };
  // Apache signals its whole process group when it stops, unless it runs as a single process (-X).
  const child = spawn(command, args, { env, stdio: ['ignore', 'inherit', 'inherit'] });
  await once(child, 'spawn');
  const exited = once(child, 'exit');
  while (!(await isListening(port))) {
    if (child.exitCode !== null || child.signalCode) throw new Error(`${name} ended before it listened.`);
    await setTimeout(50);
  }
  return async () => {
    child.kill();
    await exited;
  };
}

/** Starts Apache with the module's auth.conf, in front of one page that names the user. */
export async function startApache(name: AppName) {
  const folder = inject('folder');
  const settings = join(import.meta.dirname, '..', name, 'auth.conf');
  writeFileSync(join(folder, `${name}.html`), 'Signed in as <!--#echo var="REMOTE_USER" -->', {
    mode: 0o644,
  });
  const args = ['-X', '-d', folder, '-f', join(import.meta.dirname, 'apache.conf')];
  const variables = { NAME: name, FOLDER: folder, SETTINGS: settings };
  // Apache cannot open the pipe that Node gives it as /dev/stderr, so its errors are read from a file.
  const log = join(folder, `${name}.log`);
  writeFileSync(log, '');
  const printLog = () => void process.stderr.write(readFileSync(log));
  const stop = await startProgram(name, '/usr/sbin/apache2', args, variables).catch((error) => {
    printLog();
    throw error;
  });
  return () => stop().then(printLog);
}
