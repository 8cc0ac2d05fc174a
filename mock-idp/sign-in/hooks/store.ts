// Stores a tenant's hook, its environment variables and its logs in the sandbox.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import type { HookConfig } from '../../config/hook-schema.ts';
import type { TenantView } from '../../core/directory/tenant-view.ts';
import { CONFIG_TIME } from '../../core/directory/user-activity.ts';
import { defineTable } from '../../core/sandbox/table.ts';
import { weigh } from '../../core/sandbox/weigh.ts';

export interface Stamp {
  id: string;
  created_at: string;
  updated_at: string;
}

export interface Hook extends HookConfig, Stamp {
  /**
   * Maps a package name to the source of its stub. The API takes source text, so that a caller cannot make it
   * read a file.
   */
  stubs?: Record<string, string>;
  /** The source of a stub for `fetch` that the API was given. */
  fetchStub?: string;
}

export interface Variable extends Stamp {
  name: string;
  value: string;
}

export interface LogEntry {
  request_id: string;
  correlation_id: string;
  created_at: string;
  events: string[];
}

const MAX_LOG_ENTRIES = 100;
const MAX_LOG_BYTES = 2 * 1024 * 1024;

const hooks = defineTable<{ hook?: Hook }>('hook');
const variables = defineTable<Variable[]>('hook-variables');
const logs = defineTable<LogEntry[]>('hook-logs');
const ROW = 'current';

export function hookOf(view: TenantView): Hook | undefined {
  const changed = hooks.get(view, ROW);
  const [configured] = view.tenant.hooks;
  return changed ? changed.hook : configured && { ...configured, ...configStamp(view, 'hook') };
}

export function setHook(view: TenantView, hook: Hook | undefined): void {
  const before = hookOf(view);
  if (before?.id !== hook?.id) logs.take(view, ROW);
  hooks.put(view, ROW, { hook });
}

export function variablesOf(view: TenantView): Variable[] {
  const configured = Object.entries(view.tenant.hook_env);
  return (
    variables.get(view, ROW) ??
    configured.map(([name, value]) => ({ name, value, ...configStamp(view, `env ${name}`) }))
  );
}

export function setVariables(view: TenantView, all: Variable[]): void {
  variables.put(view, ROW, all);
}

/** Newest first. */
export function logsOf(view: TenantView): LogEntry[] {
  return logs.get(view, ROW) ?? [];
}

export function addLog(view: TenantView, entry: LogEntry): void {
  let bytes = weigh(entry);
  const kept = logsOf(view)
    .slice(0, MAX_LOG_ENTRIES - 1)
    .filter((older) => (bytes += weigh(older)) <= MAX_LOG_BYTES);
  logs.put(view, ROW, [entry, ...kept]);
}

export function newStamp({ now }: TenantView): Stamp {
  const at = new Date(now).toISOString();
  return { id: crypto.randomUUID(), created_at: at, updated_at: at };
}

function configStamp(view: TenantView, name: string): Stamp {
  const at = new Date(CONFIG_TIME).toISOString();
  return { id: stableUuid(view, name), created_at: at, updated_at: at };
}

/** Derives a UUID from a name, so that an item from the config has the same id at every start. */
export function stableUuid({ tenant }: TenantView, name: string): string {
  const hex = bytesToHex(sha256(utf8ToBytes(`${tenant.key} ${name}`)));
  return hex.replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5');
}
