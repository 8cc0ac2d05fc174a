import { parseArgs } from 'node:util';
import { contextVersion, MAX_HOOK_SECONDS } from '../../config/hook-schema.ts';
import { withoutJsonComments } from '../../config/json-comments.ts';
import { messageOf, quote } from '../../formats/refusal.ts';
import type { HookJob } from '../../sign-in/hooks/engine/types.ts';
import { sampleContext } from '../../sign-in/hooks/sample-context.ts';
import { readVerdict } from '../../sign-in/hooks/verdict.ts';
import { createHookPool } from '../node/hook-pool.ts';
import { readTextFile } from '../node/text-file.ts';
import { type Command, onlyFile, readTimeout, UsageError } from './command.ts';

export const hook: Command = {
  usage: 'hook FILE [options]',
  help: `Runs a Smart Hook. Prints its result to stdout as JSON, and its logs to stderr.
  --context FILE       a JSON file with the hook's context (default: a sample context)
  --context-version V  the version of the sample context: 1.0.0, 1.1.0 or a range (default: 1.1.0)
  --env NAME=VALUE     a variable for process.env; may be repeated
  --fetch FILE         a stub whose export stands in for fetch
  --module NAME=FILE   a stub for require(NAME); may be repeated
  --timeout SECONDS    how long the hook may run, up to ${MAX_HOOK_SECONDS} seconds (default: 1)`,

  async run(args) {
    const outcome = await createHookPool()(readJob(args));
    for (const { level, text } of outcome.logs) console.error(`${level}\t${text}`);
    if (!outcome.ok) throw new Error(outcome.reason);
    console.log(JSON.stringify(outcome.value ?? null, null, 2));
    const verdict = readVerdict(outcome.value);
    if (!verdict.allowed && verdict.malformed) throw new Error(verdict.reason);
  },
};

function readJob(args: string[]): HookJob {
  const text = { type: 'string' } as const;
  const list = { type: 'string', multiple: true } as const;
  const options = {
    context: text,
    'context-version': text,
    env: list,
    fetch: text,
    module: list,
    timeout: text,
  };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const stubs = readPairs('--module', 'NAME=FILE', values.module);
  return {
    source: readText(onlyFile(positionals)),
    context: readContext(values.context, values['context-version']),
    env: Object.fromEntries(readPairs('--env', 'NAME=VALUE', values.env)),
    modules: Object.fromEntries(stubs.map(([name, file]) => [name, readText(file)])),
    fetch: values.fetch === undefined ? undefined : readText(values.fetch),
    timeoutMs: readTimeout(values.timeout ?? '1', MAX_HOOK_SECONDS),
  };
}

function readPairs(option: string, form: string, pairs: string[] = []): [string, string][] {
  return pairs.map((pair) => {
    const at = pair.indexOf('=');
    if (at < 1) throw new UsageError(`${option} is ${quote(pair)}; expected ${form}.`);
    return [pair.slice(0, at), pair.slice(at + 1)];
  });
}

function readContext(file: string | undefined, version: string | undefined): unknown {
  if (file !== undefined && version !== undefined)
    throw new UsageError('--context-version picks a sample, and --context replaces it; give only one.');
  if (file !== undefined) return readJsonObject(file);
  const { data, error } = contextVersion.safeParse(version ?? '*');
  if (error) throw new UsageError(`--context-version ${error.issues[0]?.message}.`);
  return sampleContext(data);
}

function readJsonObject(file: string): object {
  const text = readText(file);
  let value: unknown;
  try {
    value = JSON.parse(withoutJsonComments(text));
  } catch (error) {
    throw new Error(`${file} is not JSON: ${messageOf(error)}`, { cause: error });
  }
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value;
  throw new Error(`${file} holds ${quote(value)}; expected a JSON object.`);
}

function readText(file: string): string {
  try {
    return readTextFile(file);
  } catch (error) {
    throw new Error(`${file} cannot be read: ${messageOf(error)}`, { cause: error });
  }
}
