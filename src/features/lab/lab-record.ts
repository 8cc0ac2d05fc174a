// What the lab remembers while the browser is away on a launch.
import * as z from 'zod/mini';
import { storedRecord, type WebStorage } from '../../auth/browser/stored-record.ts';
import { PATH_IDS } from './launch-paths.ts';

const path = z.enum(PATH_IDS);
const count = z.int().check(z.minimum(0));
const maybeText = z.optional(z.string());

/** What the person picked. The config may have changed since then, so a name here may no longer exist. */
const selection = z.object({
  path,
  hub: maybeText,
  /** Empty if the user signs in at the hub itself. */
  idp: maybeText,
  app: z.optional(z.number()),
  user: maybeText,
  hint: z.boolean(),
  cleanSlate: z.boolean(),
});

const launch = z.object({
  path,
  hub: z.string(),
  app: z.object({ name: z.string(), party: maybeText, return_urls: z.array(z.string()) }),
  /** The name of the chosen IdP, if it is outside the mock. */
  outsideIdp: maybeText,
  hint: z.boolean(),
  epoch: z.string(),
  /** The id of the last trace step before the launch. */
  after: count,
});

const figures = z.object({ loginUis: count, discoveries: count, samlRequests: count, samlResponses: count });

const row = z.union([
  z.object({ figures, ranWith: z.string(), remarks: z.array(z.string()) }),
  z.object({ notCounted: z.string() }),
]);

const result = z.object({ outcome: z.string(), failed: z.boolean(), row, stepIds: z.array(count) });

const labRecord = z.object({
  /** Released records have this key, so it keeps its name. */
  wish: selection,
  /** The last launch. It has no result until the person is back. */
  run: z.optional(z.object({ launch, result: z.optional(result) })),
  rows: z.partialRecord(path, row),
});

export type LabSelection = z.infer<typeof selection>;
export type Launch = z.infer<typeof launch>;
export type Figures = z.infer<typeof figures>;
export type Row = z.infer<typeof row>;
export type Result = z.infer<typeof result>;
export type LabRecord = z.infer<typeof labRecord>;

export const NEW_RECORD: LabRecord = { wish: { path: 'direct', hint: false, cleanSlate: true }, rows: {} };

export interface LabStore {
  read(): LabRecord;
  /** Returns false if the browser refused to store the record. */
  write(record: LabRecord): boolean;
}

export function labStore(storage: () => WebStorage): LabStore {
  const stored = storedRecord(storage, 'launchpath.lab', 1);
  return {
    read: () => labRecord.safeParse(stored.read()).data ?? NEW_RECORD,
    write(record) {
      try {
        stored.write(record);
        return true;
      } catch {
        return false;
      }
    },
  };
}

/** A run that does not count never replaces an earlier run's figures in the table. */
export function withResult(record: LabRecord, launch: Launch, result: Result): LabRecord {
  const before = record.rows[launch.path];
  const keeps = before && 'figures' in before && !('figures' in result.row);
  return {
    ...record,
    run: { launch, result },
    rows: { ...record.rows, [launch.path]: keeps ? before : result.row },
  };
}
