import type { ThunkAction, ThunkDispatch, UnknownAction } from '@reduxjs/toolkit';
import type { AuthServices } from '../browser/services.ts';
import type { StateWithAuth } from './selectors.ts';

interface Extra {
  auth: AuthServices;
}

export type AuthThunk<Result = void> = ThunkAction<Result, StateWithAuth, Extra, UnknownAction>;
export type AuthDispatch = ThunkDispatch<StateWithAuth, Extra, UnknownAction>;
