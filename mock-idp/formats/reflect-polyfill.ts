// This polyfill must run before @peculiar/x509 loads. Importing it through our own module keeps that order
// however the bundler splits the code.
import 'reflect-metadata';
