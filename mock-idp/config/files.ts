// The files that a config names.
import { toBase64 } from '../formats/base64.ts';
import { decodeText } from '../formats/decode-text.ts';
import { messageOf } from '../formats/refusal.ts';
import { isKeyMaterial } from './pem.ts';
import type { Path, Problem } from './problems.ts';
import { type Mapping, mappingsAt } from './tree.ts';

/** A host's way to the files beside a config. Both throw if the file cannot be read. */
export interface ConfigFiles {
  /** The file's whole path. */
  locate(name: string): string;
  read(name: string): Uint8Array;
}

type Include = (value: string, files: ConfigFiles) => string;

/** Hook files are read at each run, so only their whole paths are kept. */
const wholePath: Include = (name, files) => files.locate(name.trim());

const keyOrCertificate: Include = (value, files) => {
  if (isKeyMaterial(value)) return value;
  const bytes = files.read(value.trim());
  const isDer = bytes[0] === 0x30 && bytes[1] === 0x82;
  return isDer ? toBase64(bytes) : textOf(value, bytes);
};

const metadata: Include = (value, files) => {
  if (/<|^\s*https?:/i.test(value)) return value;
  const text = textOf(value, files.read(value.trim()));
  if (text.trimStart().startsWith('<')) return text;
  throw new Error(`${value} is not XML`);
};

/** Under a tenant: the mappings, their keys that may name a file, and what replaces the name. */
const FILE_KEYS: [string[], string[] | 'every key', Include][] = [
  [[], ['signing_key', 'certificate'], keyOrCertificate],
  [['apps', '*', 'saml'], ['certificate', 'encryption_certificate'], keyOrCertificate],
  [['apps', '*', 'saml'], ['metadata'], metadata],
  [['trusted_idps', '*'], ['metadata'], metadata],
  [['hooks', '*'], ['file'], wholePath],
  [['hooks', '*', 'modules'], 'every key', wholePath],
];

/** Replaces each file name in a tidied config, so that the result stands without its folder. */
export function includeFiles(draft: unknown, files: ConfigFiles, problems: Problem[]): void {
  const replace = (value: unknown, path: Path, include: Include): unknown => {
    try {
      return typeof value === 'string' ? include(value, files) : value;
    } catch (error) {
      problems.push({ path, message: messageOf(error) });
      return value;
    }
  };
  const replaceIn = (mapping: Mapping, key: string, at: Path, include: Include): void => {
    const value = mapping[key];
    if (value === undefined) return;
    mapping[key] = Array.isArray(value)
      ? value.map((item, index) => replace(item, [...at, key, index], include))
      : replace(value, [...at, key], include);
  };
  for (const [pattern, keys, include] of FILE_KEYS) {
    for (const [mapping, at] of mappingsAt(draft, ['tenants', '*', ...pattern])) {
      for (const key of keys === 'every key' ? Object.keys(mapping) : keys)
        replaceIn(mapping, key, at, include);
    }
  }
}

export function textOf(name: string, bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    throw new Error(`${name} cannot be read: ${messageOf(error)}`, { cause: error });
  }
}
