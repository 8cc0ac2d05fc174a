// What the audit needs of a browser. One driver speaks plain HTTP, and the other drives Chromium.
import type { Cookie } from '@playwright/test';
import { quote } from '../../formats/refusal.ts';

export const DEFAULT_TIMEOUT_MS = 10_000;

/** An app that refuses a sign-in may start another by itself, and would do so for ever. */
export const MAX_SIGN_INS = 3;

export interface Driver {
  /** A browser profile that has only these cookies. */
  newVisitor(cookies: Cookie[]): Promise<Visitor>;
  close(): Promise<void>;
}

export interface Visitor {
  /** Opens the URL, and follows it to the page at which a person would have to act. */
  open(url: string, options?: Waiting & { click?: string }): Promise<Page>;
  /** Fills in one input of the present page, sends its form, and follows as `open` does. */
  submit(input: string, value: string, options?: Waiting): Promise<Page>;
  close(): Promise<void>;
}

export interface Waiting {
  /** The signed-in page should come, so a page with scripts gets more time to show it. */
  patient?: boolean;
}

export interface Page {
  url: URL;
  method: string;
  /** 0 if there was no answer. */
  status: number;
  /** What a person reads there, on one line. */
  text: string;
  /** Whether it is a page of the app that shows the expected text. */
  signedIn: boolean;
  /** The names of the inputs that a person can fill in. */
  inputs: string[];
  /** The texts of its links and buttons. */
  buttons: string[];
  hasScripts: boolean;
  /** The other hosts that its scripts or resources asked for, and that the audit blocked. */
  blocked?: string[];
  /** Why the driver went no further, if it did not come to rest on a page. */
  stop?: Stop;
}

export interface Stop {
  kind: 'no-answer' | 'loop' | 'outside' | 'no-button';
  /** A whole sentence. */
  message: string;
}

export function stoppedAt(url: URL, stop?: Stop): Page {
  const nothing = { text: '', signedIn: false, inputs: [], buttons: [], hasScripts: false };
  return { url, method: 'GET', status: 0, ...nothing, stop };
}

export const stops = {
  noAnswer: (url: URL, cause: string): Stop => ({
    kind: 'no-answer',
    message: `${withoutQuery(url)} gave no answer: ${cause}.`,
  }),
  timeout: (url: URL, milliseconds: number): Stop =>
    stops.noAnswer(url, `the audit waited ${milliseconds / 1000} seconds`),
  restarts: (): Stop => ({ kind: 'loop', message: 'The app started the sign-in again and again.' }),
  redirects: (url: URL): Stop => ({
    kind: 'loop',
    message: `The redirects at ${withoutQuery(url)} never end.`,
  }),
  outside: (url: URL): Stop => ({
    kind: 'outside',
    message: `The browser was sent to ${withoutQuery(url)}, which is neither the app nor the mock, so the audit did not go there.`,
  }),
  noButton: (url: URL, click: string): Stop => ({
    kind: 'no-button',
    message: `${withoutQuery(url)} has no link or button with the text ${quote(click)}.`,
  }),
};

/** The URL without its query and fragment, which are long and may hold tokens. */
export function withoutQuery({ href }: URL): string {
  return href.replace(/[?#].*/s, '');
}

export function squeeze(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

/** The index of the label that is `click`, or else of the first that contains it, in any case. It is -1 if none does. */
export function chooseButton(labels: string[], click: string): number {
  const wanted = squeeze(click).toLowerCase();
  const lower = labels.map((label) => label.toLowerCase());
  return lower.includes(wanted) ? lower.indexOf(wanted) : lower.findIndex((label) => label.includes(wanted));
}
