export function bodyOf(pem: string): string {
  return pem.replace(/-----[^-]+-----|\s/g, '');
}

/** Writes well-formed PEM. The input is PEM or bare base64, with line breaks anywhere. */
export function toPem(value: string, label: string): string {
  const lines = bodyOf(value).match(/.{1,64}/g) ?? [];
  return [`-----BEGIN ${label}-----`, ...lines, `-----END ${label}-----`, ''].join('\n');
}
