/** Starts the label of a webhook's step, by which the trace knows to mask the step's query. */
export const WEBHOOK_LABEL = 'Webhook: ';
