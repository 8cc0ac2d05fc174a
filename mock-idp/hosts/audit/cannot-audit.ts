/** The audit can give no verdicts. The message names the cause, and what to change. */
export class CannotAudit extends Error {
  override readonly name = 'CannotAudit';
}
