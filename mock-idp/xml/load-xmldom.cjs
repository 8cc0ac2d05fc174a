// A config may hold metadata, and is read synchronously. CommonJS can load the parser at first use all the same.
module.exports = () => require('@xmldom/xmldom');
