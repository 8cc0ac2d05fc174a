// The built `launchpath audit`, against the two small server apps of the audit's own tests.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { runnerImport } from 'vite';

/**
 * @typedef {object} Stage
 * @property {{ startUrl: string, expect: string, url: string }} target
 * @property {() => Promise<void>} serveOidc
 * @property {() => Promise<void>} serveSaml
 * @property {() => Promise<void>} close
 */

/** @type {(state: string) => Promise<Stage>} */
export async function startAuditStage(state) {
  const { startServer } = await import(new URL('../../dist/node/index.js', import.meta.url).href);
  // Node 20 does not run TypeScript.
  /** @type {{ module: { startStage(start: unknown, state: string): Promise<Stage> } }} */
  const { module } = await runnerImport('./mock-idp/hosts/audit/testing/stage.ts');
  return module.startStage(startServer, state);
}

/**
 * The milliseconds from the start of the command to its end.
 * @type {(stage: Stage, protocol: string) => Promise<number>}
 */
export async function timeAudit(stage, protocol) {
  await (protocol === 'OIDC' ? stage.serveOidc() : stage.serveSaml());
  const { startUrl, expect, url } = stage.target;
  const began = performance.now();
  const child = spawn(process.execPath, [
    'dist/node/cli.js',
    'audit',
    startUrl,
    '--expect',
    expect,
    '--url',
    url,
  ]);
  const [[code], ...output] = await Promise.all([
    once(child, 'close'),
    text(child.stdout),
    text(child.stderr),
  ]);
  if (code !== 0) throw new Error(`The audit of the ${protocol} app ended with ${code}. ${output.join('')}`);
  return performance.now() - began;
}
