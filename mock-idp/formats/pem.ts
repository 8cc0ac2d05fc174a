export function bodyOf(pem: string): string {
  return pem.replace(/-----[^-]+-----|\s/g, '');
}

/** From PEM or its bare base64, with any line breaks. */
export function toPem(value: string, label: string): string {
  const lines = bodyOf(value).match(/.{1,64}/g) ?? [];
  return [`-----BEGIN ${label}-----`, ...lines, `-----END ${label}-----`, ''].join('\n');
}
