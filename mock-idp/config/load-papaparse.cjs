// Loaded at first use, as ../xml/load-xmldom.cjs is.
module.exports = () => require('papaparse');
