#!/usr/bin/env node
import manifest from '../../../package.json' with { type: 'json' };
import { messageOf, quote, Refusal } from '../../formats/refusal.ts';
import { codeOf } from '../error-code.ts';
import { type Command, UsageError } from './command.ts';

// Each command is loaded at its use, so that `serve` can start its first key before the mock is read.
const COMMANDS = new Map<string, () => Promise<Command>>([
  ['serve', async () => (await import('./serve.ts')).serve],
  ['check', async () => (await import('./check.ts')).check],
  ['init', async () => (await import('./init.ts')).init],
  ['hook', async () => (await import('./hook.ts')).hook],
  ['run', async () => (await import('./run.ts')).run],
  ['open', async () => (await import('./open.ts')).open],
  ['audit', async () => (await import('./audit.ts')).audit],
]);

function helpOf({ usage, help }: Command): string {
  return `launchpath ${usage}\n${help.replace(/^/gm, '  ')}`;
}

async function main(name: string, args: string[]): Promise<void> {
  const command = await COMMANDS.get(name)?.();
  // What follows `--` belongs to the command that `run` starts.
  const own = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (command && (own.includes('--help') || own.includes('-h'))) console.log(helpOf(command));
  else if (command) await command.run(args);
  else if (name === '--version' || name === '-v') console.log(manifest.version);
  else if (['help', '--help', '-h'].includes(name)) {
    const commands = await Promise.all([...COMMANDS.values()].map((load) => load()));
    console.log(
      ['A mock OneLogin, for tests.', ...commands.map(helpOf), 'launchpath --version'].join('\n\n'),
    );
  } else
    throw new UsageError(`There is no command ${quote(name)}; expected ${[...COMMANDS.keys()].join(', ')}.`);
}

function isUsageError(error: unknown): boolean {
  return error instanceof UsageError || codeOf(error).startsWith('ERR_PARSE_ARGS');
}

const [name = 'help', ...args] = process.argv.slice(2);
main(name, args).catch((error: unknown) => {
  console.error(messageOf(error));
  if (error instanceof Refusal && error.fix) console.error(error.fix);
  if (isUsageError(error)) console.error(`See "launchpath ${COMMANDS.has(name) ? `${name} ` : ''}--help".`);
  process.exitCode = isUsageError(error) ? 2 : 1;
});
