import { launchpath } from 'launchpath/vite';
import { defineConfig } from 'vite';

export default defineConfig({ plugins: [launchpath()] });
