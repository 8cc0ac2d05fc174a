import maxSatisfying from 'semver/ranges/max-satisfying.js';
import * as z from 'zod';
import { quote, quoteAll } from '../formats/refusal.ts';
import { flag, id, list, oneOf, text } from './values.ts';

const CONTEXT_VERSIONS = ['1.0.0', '1.1.0'] as const;
export type ContextVersion = (typeof CONTEXT_VERSIONS)[number];

/** A version, or a range such as ">= 1.0.0", which means its newest version. */
export const contextVersion = text.transform((range, context): ContextVersion => {
  const newest = maxSatisfying(CONTEXT_VERSIONS, range);
  if (newest) return newest;
  context.addIssue(
    `is ${quote(range)}; expected one of ${quoteAll(CONTEXT_VERSIONS)}, or a range that holds one`,
  );
  return z.NEVER;
});

export const HOOK_TYPE = 'pre-authentication';
export const MAX_HOOK_SECONDS = 10;

const options = z.strictObject({
  risk_enabled: flag.default(false),
  location_enabled: flag.default(false),
  mfa_device_info_enabled: flag.default(false),
});
export type HookOptions = z.output<typeof options>;

export const envName = text.regex(/^[A-Za-z_]\w*$/, 'is not a variable name: use letters, digits and "_"');

export const base64Function = text
  .transform((source) => source.replace(/\s/g, ''))
  .pipe(z.base64('must be base64 encoded'));

/** The settings that the config shares with OneLogin's create-hook call. */
export const hookSettings = {
  runtime: text
    .toLowerCase()
    .regex(/^nodejs\d+\.x$/, 'is not a runtime such as nodejs18.x')
    .default('nodejs18.x'),
  context_version: contextVersion.default('1.1.0'),
  retries: z.number().int().min(0).max(4).default(0),
  timeout: z.number().int().min(1).max(MAX_HOOK_SECONDS).default(1),
  options: options.prefault({}),
  env_vars: list(envName),
  packages: z.record(text, z.string()).default({}),
  conditions: list(
    z.strictObject({
      source: oneOf(['roles']),
      operator: oneOf(['~', '!~'], 'must be "~" or "!~"; in YAML, with the quotes'),
      value: z.union([id.transform(String), text.regex(/^\d+$/, 'is not a role id')]),
    }),
  ),
};

const hookSchema = z
  .strictObject({
    type: oneOf([HOOK_TYPE]).default(HOOK_TYPE),
    function: base64Function.optional(),
    file: text.optional(),
    /** Maps a package name to the file of its stub. */
    modules: z.record(text, text).default({}),
    fetch: text
      .optional()
      .describe('The path of a CommonJS stub whose export stands in for the global fetch.'),
    disabled: flag.default(false),
    ...hookSettings,
  })
  .refine(
    (hook) => (hook.function === undefined) !== (hook.file === undefined),
    'needs either a function or a file',
  );

export type HookConfig = z.output<typeof hookSchema>;

export const hooksSchema = z.array(hookSchema).max(1, `can hold only one ${HOOK_TYPE} hook`).default([]);
