// A user's status and state, with the numbers that OneLogin's API and CSV files give them.

export const STATUSES = [
  'active',
  'locked',
  'suspended',
  'password_expired',
  'unactivated',
  'awaiting_password_reset',
  'password_pending',
  'security_questions_required',
] as const;

export const STATUS_CODES: Record<(typeof STATUSES)[number], number> = {
  unactivated: 0,
  active: 1,
  suspended: 2,
  locked: 3,
  password_expired: 4,
  awaiting_password_reset: 5,
  password_pending: 7,
  security_questions_required: 8,
};

/** A state's number is its place in this list. */
export const STATES = ['unapproved', 'approved', 'rejected', 'unlicensed'] as const;
