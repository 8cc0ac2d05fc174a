import './reflect-polyfill.ts';

export { X509Certificate } from '@peculiar/x509';
