import type { TenantContext } from '../core/http/context.ts';
import type { TokenPair } from './tokens.ts';

/** The points at which the REST API lets a higher layer step in, or throw a `Refusal`. */
export interface ApiSeam {
  /** Runs when a call brings a live access token. The token is checked again afterwards. */
  beforeCall(context: TenantContext, pair: TokenPair): void;
  /** Runs before a page of a list is sent. Pages count from 1. */
  beforePage(context: TenantContext, page: number, pages: number): void;
}

declare module '../core/seams.ts' {
  interface Seams {
    api: ApiSeam;
  }
}
