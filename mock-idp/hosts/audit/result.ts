// What an audit takes and what it gives. This file holds only types, so that a report does not load the audit.
import type { FaultInfo, TenantInfo, TraceStep } from '../../control/types.ts';

export interface AuditOptions {
  /** The URL at which the app starts a sign-in. */
  startUrl: string;
  /** A text that only a signed-in page shows. */
  expect: string;
  /** The mock's root, such as `http://localhost:3000`. */
  url: string;
  /** The control token, for a mock that listens off loopback. */
  token?: string;
  /** A username or an email. The default is the first user who can open the app. */
  user?: string;
  /** Drives Chromium through Playwright, for an app that signs in by script. */
  browser?: boolean;
  /** The text of the link or button that starts the sign-in. */
  click?: string;
  /** The names of the faults to run. The default is every fault of the app's protocol. */
  faults?: string[];
  /** Further host names that belong to the app. The audit goes to no other host besides the mock. */
  allowHosts?: string[];
  /** How long the app may take to answer one request. The default is 10 seconds. */
  timeoutMs?: number;
  onProgress?: (progress: AuditProgress) => void;
}

export interface ScimAuditOptions extends Pick<AuditOptions, 'url' | 'token' | 'onProgress'> {
  /** A name or an id. The default is the only app that has `scim`. */
  app?: string;
  /** The tenant's key. */
  tenant?: string;
  /** Ends the audit after the current step. It still cleans up. */
  signal?: AbortSignal;
  /** Gets the throwaway user's name, before anything is sent. */
  onStart?: (userName: string) => void;
}

/** Reported each time that a case gets its verdict. */
export interface AuditProgress {
  done: number;
  total: number;
  result: AuditCase;
}

export type Verdict = 'pass' | 'fail' | 'warn' | 'not-applicable';

export type AnyAuditResult = AuditResult | ScimAuditResult;

export interface AuditResult extends Outcome {
  protocol: 'oidc' | 'saml';
  startUrl: string;
  flow: FaultInfo['flows'][number];
}

export interface ScimAuditResult extends Outcome {
  protocol: 'scim';
  scimUrl: string;
}

interface Outcome {
  /** The app as the mock knows it. `tenant` is the tenant's key. */
  app: { id: number; name: string; tenant: string };
  /** The username with which the audit signed in, or the throwaway user's `userName`. */
  user: string;
  /** An ISO 8601 time. */
  startedAt: string;
  durationMs: number;
  /** In the order of the catalogue, or of the life cycle. */
  results: AuditCase[];
  findings: Finding[];
  /** The mock's tenants, for the diagrams. */
  tenants: TenantInfo[];
}

export interface AuditCase {
  /** The name of the fault, or of the life cycle's step. */
  fault: string;
  verdict: Verdict;
  /** What the app did, or why the fault could not fire, in whole sentences. */
  detail: string;
  /** What the mock sent. */
  sent: string;
  /** What should have happened. */
  expected: string;
  /** The spec section that says so. */
  spec: string;
  /** The shell command that runs this one case again. */
  repeat: string;
  durationMs: number;
  /** The trace of the case's sandbox. It is empty if the case was not run. */
  steps: TraceStep[];
}

/** A weakness that the clean sign-in showed, or something that a SCIM audit left in the app. */
export interface Finding {
  /** A stable code, such as `no-pkce`. */
  name: string;
  detail: string;
}
