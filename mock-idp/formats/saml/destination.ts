/** The endpoint that a Destination names, whatever query or last slash the sender's settings have. */
export function endpointOf(destination: string): string {
  return destination.replace(/\/?(\?.*)?$/s, '');
}
