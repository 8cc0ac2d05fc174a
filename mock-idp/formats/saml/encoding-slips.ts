/** Common mistakes in encoding a SAML message. Each pattern is tried only on a value that could not be decoded. */
export const ENCODING_SLIPS = [
  {
    pattern: /%(?:25|2B|2F|3D|0A)/i,
    reason: 'saml-encoded-twice',
    cause: 'It is URL-encoded twice: after one decoding it still has escapes such as %2B, %2F or %3D.',
    fix: 'URL-encode the base64 once. Most URL builders and forms do that by themselves.',
  },
  {
    pattern: /^\s*</,
    reason: 'saml-not-base64',
    cause: 'It is the XML itself, and not base64.',
    fix: 'By HTTP-Redirect, deflate the XML and then base64-encode it. By HTTP-POST, base64-encode it.',
  },
  {
    pattern: /^(?=.* )[A-Za-z\d/][A-Za-z\d/ ]{40,}=*$/,
    reason: 'saml-not-url-encoded',
    cause: 'Its base64 is not URL-encoded, so each "+" arrived as a space.',
    fix: 'URL-encode the base64, which turns "+" into %2B.',
  },
  {
    pattern: /^(?=.*[-_])[\w-]{40,}=*$/,
    reason: 'saml-base64url',
    cause: 'It is base64url, with "-" and "_", and not base64.',
    fix: 'Use standard base64, with "+" and "/".',
  },
  {
    pattern: /^(?:H4sI|e[AFJN])/,
    reason: 'saml-not-deflated',
    cause: 'Its bytes have a zlib or gzip header, and are not raw DEFLATE data (RFC 1951).',
    fix: "Compress without a header, as PHP's gzdeflate and Node's deflateRaw do.",
  },
];
