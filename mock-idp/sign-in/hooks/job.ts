import type { TenantContext } from '../../core/http/context.ts';
import { fromBase64 } from '../../formats/base64.ts';
import type { HookJob } from './engine/types.ts';
import { type Hook, variablesOf } from './store.ts';

/** Files are read at every run, so an edit counts from the next sign-in. Rejects if one cannot be read. */
export async function jobFor(context: TenantContext, hook: Hook, argument: unknown): Promise<HookJob> {
  const { readFile } = context.runtime;
  const files = await Promise.all(
    Object.entries(hook.modules).map(async ([name, file]) => [name, await readFile(file)]),
  );
  const variables = variablesOf(context).filter(({ name }) => hook.env_vars.includes(name));
  return {
    source: await sourceOf(context, hook),
    context: argument,
    env: Object.fromEntries(variables.map(({ name, value }) => [name, value])),
    modules: { ...Object.fromEntries(files), ...hook.stubs },
    fetch: hook.fetchStub ?? (hook.fetch && (await readFile(hook.fetch))),
    timeoutMs: hook.timeout * 1000,
  };
}

export async function sourceOf({ runtime }: TenantContext, hook: Hook): Promise<string> {
  return hook.file === undefined
    ? new TextDecoder().decode(fromBase64(hook.function ?? ''))
    : runtime.readFile(hook.file);
}
