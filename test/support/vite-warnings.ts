import { createLogger } from 'vite';

/** A logger for Vite that collects warnings and errors, less the one that only a busy machine gets. */
export function viteWarnings() {
  const warnings = [];
  const collect = (text) => {
    if (!text.includes('PLUGIN_TIMINGS')) warnings.push(text);
  };
  const customLogger = {
    ...createLogger('silent'),
    warn: collect,
    warnOnce: collect,
    error: collect,
  };
  return { customLogger, warnings };
}
