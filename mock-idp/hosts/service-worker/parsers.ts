// `#parsers` in a service worker, whose one script holds everything.
import * as xml from '@xmldom/xmldom';
import csv from 'papaparse';

export const xmldom = (): typeof xml => xml;
export const papaparse = (): typeof csv => csv;
