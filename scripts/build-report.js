// Builds the one script and the one style sheet that the audit's HTML report holds.
import { build } from 'vite';

await build({
  configFile: false,
  logLevel: 'warn',
  publicDir: false,
  build: {
    outDir: 'dist/report',
    cssCodeSplit: false,
    license: { fileName: 'licenses.md' },
    rolldownOptions: {
      input: 'src/audit-report/main.tsx',
      // A report gets passed around without licenses.md, so React's notice stays in the script.
      output: {
        format: 'iife',
        entryFileNames: 'report.js',
        assetFileNames: 'report[extname]',
        comments: { legal: true },
      },
    },
  },
});
